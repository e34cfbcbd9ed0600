<script setup lang="ts">
import { minIndex } from "d3-array";
import { computed } from "vue";
import { brief } from "../text.js";

const { stops } = defineProps<{ label: string; stops: readonly number[] }>();
const value = defineModel<number>({ required: true });
const position = computed({
  get: () => minIndex(stops, (stop) => Math.abs(stop - value.value)),
  set: (index) => {
    value.value = stops[index];
  },
});
</script>

<template>
  <label>
    <span>{{ label }} = <b>{{ brief(value) }}</b></span>
    <input
      v-model.number="position"
      type="range"
      :max="stops.length - 1"
      :aria-label="label"
      :aria-valuetext="brief(value)"
    />
  </label>
</template>
