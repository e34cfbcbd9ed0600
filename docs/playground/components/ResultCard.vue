<script setup lang="ts">
import { computed } from "vue";
import type { Report } from "../run.js";
import { brief } from "../text.js";

const { report } = defineProps<{ report: Report }>();
const result = computed(() => report.result);
const unlisted = computed(() => report.result.x.length - report.values.length);
</script>

<template>
  <section aria-label="Result" aria-live="polite">
    <header>
      <b class="status" :class="result.status">{{ result.status }}</b>
      <span class="note">
        Steps: {{ result.counts.iterations }} · {{ brief(1000 * result.seconds, 2) }} ms
      </span>
    </header>
    <p>{{ result.message }}</p>
    <dl>
      <template v-for="[name, value] in report.values" :key="name">
        <dt>{{ name }}</dt>
        <dd>{{ brief(value, 8) }}</dd>
      </template>
      <template v-if="unlisted > 0">
        <dt>…</dt>
        <dd>{{ unlisted }} more</dd>
      </template>
      <dt>Objective</dt>
      <dd>{{ result.objective }}</dd>
      <template v-if="result.certificate.bound !== null">
        <dt>Optimum</dt>
        <!-- In full, as a rounded bound may be no bound. -->
        <dd>{{ report.sense === "minimize" ? "≥" : "≤" }} {{ result.certificate.bound }}</dd>
      </template>
      <dt>Certificate</dt>
      <dd>{{ result.certificate.kind }}</dd>
    </dl>
    <p v-for="{ statement, basis } in result.certificate.assumptions" :key="statement" class="note">
      Rests on ({{ basis }}): {{ statement }}
    </p>
  </section>
</template>

<style scoped>
section {
  display: grid;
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
