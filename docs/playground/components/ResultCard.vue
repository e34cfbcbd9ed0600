<script setup lang="ts">
import { computed } from "vue";
import type { Report } from "../run.js";
import { brief } from "../text.js";

const { report } = defineProps<{ report: Report }>();
const result = computed(() => report.result);
const work = computed(() => {
  const { nodes, iterations } = result.value.counts;
  return nodes === undefined ? `Steps: ${iterations}` : `Nodes: ${nodes}`;
});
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
    <div v-for="({ name, columns, rows, unlisted }, index) in report.values" :key="index" class="values">
      <table>
        <thead>
          <tr>
            <th scope="col">{{ name }}</th>
            <th v-for="label in columns" :key="label" scope="col">{{ label }}</th>
            <th v-if="columns.length === 0" scope="col">Value</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="({ label, values }, row) in rows" :key="row">
            <th scope="row">{{ label }}</th>
            <td v-for="(value, column) in values" :key="column">{{ brief(value, 8) }}</td>
          </tr>
        </tbody>
      </table>
      <span v-if="unlisted > 0" class="note">… and {{ unlisted }} more</span>
    </div>
    <dl>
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
.values {
  overflow-x: auto;
}
.values table {
  margin: 0;
  font-variant-numeric: tabular-nums;
}
.values :is(tr, th, td) {
  padding: 0 16px 0 0;
  border: none;
  background: none;
  text-align: right;
}
.values th:first-child {
  text-align: left;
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
