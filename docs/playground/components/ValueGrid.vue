<script setup lang="ts">
import { max } from "d3-array";
import { computed } from "vue";
import { brief, DIGITS, isNegligible } from "../text.js";
import type { ValueTable } from "../values.js";

const { table } = defineProps<{ table: ValueTable }>();
const largest = computed(() => max(table.rows, ({ values }) => max(values, Math.abs)) ?? 0);
</script>

<template>
  <div class="values">
    <table>
      <thead>
        <tr>
          <th scope="col">{{ table.name }}</th>
          <th v-for="label in table.columns" :key="label" scope="col">{{ label }}</th>
          <th v-if="table.columns.length === 0" scope="col">Value</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ label, values }, row) in table.rows" :key="row">
          <th scope="row">{{ label }}</th>
          <td v-for="(value, column) in values" :key="column" :title="String(value)">
            <span v-if="isNegligible(value, largest)" class="negligible">{{ brief(value, 1) }}</span>
            <template v-else>{{ brief(value, DIGITS - 1) }}</template>
          </td>
        </tr>
      </tbody>
    </table>
    <span v-if="table.unlisted > 0" class="note">… and {{ table.unlisted }} more</span>
  </div>
</template>

<style scoped>
.values {
  min-width: 0;
}
.negligible {
  color: var(--vp-c-text-3);
}
.values table {
  margin: 0;
  font-variant-numeric: tabular-nums;
}
.values table :is(tr, th, td) {
  padding: 0 0 0 10px;
  border: none;
  background: none;
  font-size: 13px;
  text-align: right;
  white-space: nowrap;
}
.values table th:first-child {
  padding: 0;
  text-align: left;
}
</style>
