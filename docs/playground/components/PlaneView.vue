<script setup lang="ts">
import { computed, onUnmounted, ref, watch } from "vue";
import type { Plane, Report } from "../run.js";
import { isComposed } from "../settings.js";
import { describeStep } from "../text.js";
import PlanePlot from "./PlanePlot.vue";

/** In milliseconds. */
const LONGEST_STEP = 450;
const LONGEST_REPLAY = 6000;

const { report, plane } = defineProps<{ report: Report; plane: Plane }>();
const count = ref(report.steps.length);
const close = ref(false);
const hasEqualities = computed(() => plane.whole.boundaries.some(({ equality }) => equality));

let timer: ReturnType<typeof setInterval> | undefined;
const pause = () => clearInterval(timer);

function replay() {
  pause();
  count.value = 0;
  const { length } = report.steps;
  const advance = () => (count.value < length ? count.value++ : pause());
  timer = setInterval(advance, Math.min(LONGEST_STEP, LONGEST_REPLAY / length));
}

function seek({ target }: Event) {
  pause();
  if (target instanceof HTMLInputElement) count.value = target.valueAsNumber;
}

watch(
  () => report,
  () => {
    pause();
    count.value = report.steps.length;
  },
);
onUnmounted(pause);
</script>

<template>
  <PlanePlot :report :plane :count :landscape="close ? plane.close : plane.whole" />
  <div class="legend note">
    <span style="--colour: var(--feasible)">
      {{ hasEqualities ? "Inequalities hold" : "Feasible set" }}
    </span>
    <span v-if="isComposed(report.method)" style="--colour: var(--inset)">Inset set</span>
    <span v-if="hasEqualities" style="--colour: var(--objective)">Equality</span>
    <template v-if="report.method === 'global'">
      <span style="--colour: var(--outside)">Box with no feasible point</span>
      <span style="--colour: var(--inset)">Box with no better point</span>
    </template>
    <template v-else>
      <span style="--colour: var(--outside)">Iterate outside</span>
      <span style="--colour: var(--vp-c-text-1)">Iterate inside</span>
    </template>
    <span style="--colour: var(--vp-c-text-3)">Objective</span>
  </div>
  <div class="controls">
    <button @click="replay">Replay</button>
    <input type="range" aria-label="Step" :max="report.steps.length" :value="count" @input="seek" />
    <button :aria-pressed="close" @click="close = !close">Close-up</button>
  </div>
  <p class="step">{{ describeStep(report, count) }}</p>
</template>

<style scoped>
.controls {
  display: flex;
  align-items: center;
  gap: 12px;
  margin: 8px 0;
}
.step {
  font-variant-numeric: tabular-nums;
}
</style>
