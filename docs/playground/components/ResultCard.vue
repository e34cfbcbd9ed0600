<script setup lang="ts">
import { computed } from "vue";
import type { Report } from "../run.js";
import { brief, briefBound, DIGITS } from "../text.js";
import ValueGrid from "./ValueGrid.vue";

const { report } = defineProps<{
  report: Report;
  /** Whether the model or the settings have changed since. */
  stale: boolean;
}>();
const result = computed(() => report.result);
const work = computed(() => {
  const { nodes, iterations } = result.value.counts;
  return nodes === undefined ? `Steps: ${iterations}` : `Nodes: ${nodes}`;
});

function download(format: keyof Report["files"], type: string) {
  const href = URL.createObjectURL(new Blob([report.files[format]], { type }));
  Object.assign(document.createElement("a"), { href, download: `result.${format}` }).click();
  URL.revokeObjectURL(href);
}
</script>

<template>
  <section aria-label="Result" aria-live="polite">
    <header>
      <b class="status" :class="result.status">{{ result.status }}</b>
      <span class="note">
        {{ work }} · {{ brief(1000 * result.seconds, 2) }} ms
      </span>
    </header>
    <p>{{ result.message }}</p>
    <dl>
      <dt>Objective</dt>
      <dd>{{ brief(result.objective, DIGITS) }}</dd>
      <template v-if="result.certificate.bound !== null">
        <dt>Optimum</dt>
        <dd v-if="report.sense === 'minimize'">≥ {{ briefBound(result.certificate.bound, -1) }}</dd>
        <dd v-else>≤ {{ briefBound(result.certificate.bound, 1) }}</dd>
        <dt>Gap</dt>
        <dd>≤ {{ briefBound(result.certificate.gap, 1, 2) }}</dd>
      </template>
      <dt>Certificate</dt>
      <dd>{{ result.certificate.kind }}</dd>
    </dl>
    <div class="tables">
      <ValueGrid v-for="(table, index) in report.values" :key="index" :table />
    </div>
    <p v-for="{ statement, basis } in result.certificate.assumptions" :key="statement" class="note">
      Rests on ({{ basis }}): {{ statement }}
    </p>
    <div class="buttons">
      <button :disabled="stale" @click="download('json', 'application/json')">Download JSON</button>
      <button :disabled="stale" @click="download('csv', 'text/csv')">Download CSV</button>
    </div>
  </section>
</template>

<style scoped>
section {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  padding: 14px 16px;
  border-radius: 8px;
  background: var(--vp-c-bg-soft);
}
header {
  display: flex;
  justify-content: space-between;
}
.status {
  color: var(--vp-c-warning-1);
}
.status.solved {
  color: var(--vp-c-success-1);
}
.tables {
  display: flex;
  flex-wrap: wrap;
  gap: 12px 32px;
}
dl {
  display: grid;
  grid-template-columns: fit-content(40%) minmax(0, 1fr);
  gap: 0 16px;
  margin: 0;
  overflow-wrap: anywhere;
}
dt {
  color: var(--vp-c-text-2);
}
dd {
  margin: 0;
  font-variant-numeric: tabular-nums;
}
</style>
