<script setup lang="ts">
import { extent } from "d3-array";
import { scaleLinear } from "d3-scale";
import { computed } from "vue";
import { convergenceOf, type Series } from "../convergence.js";
import type { Report } from "../run.js";
import { brief } from "../text.js";

const PLOT = { left: 64, right: 580, top: 12, bottom: 200 };
const COLOURS: Record<Series["kind"], string> = {
  objective: "var(--objective)",
  violation: "var(--outside)",
  dual: "var(--feasible)",
  margin: "var(--inset)",
};

const { report } = defineProps<{ report: Report }>();
const series = computed(() => convergenceOf(report));
const x = computed(() => scaleLinear([0, report.steps.length], [PLOT.left, PLOT.right]));
const decades = computed(() => {
  const values = series.value.flatMap(({ points }) => points.map(({ value }) => value));
  const [least = 0, most = 0] = extent([...values, report.result.epsilon], Math.log10);
  return scaleLinear([Math.ceil(least) - 1, Math.floor(most) + 1], [PLOT.bottom, PLOT.top]);
});
const y = (value: number) => decades.value(Math.log10(value));

/** A step with no value breaks the line. */
function line({ points }: Series): string {
  return points
    .map(({ iteration, value }, k) => {
      const joined = points[k - 1]?.iteration === iteration - 1;
      return `${joined ? "L" : "M"}${x.value(iteration)} ${y(value)}`;
    })
    .join("");
}
</script>

<template>
  <figure v-if="series.length > 0">
    <svg viewBox="0 0 600 230" role="img" aria-label="Convergence by step">
      <g v-for="power in decades.ticks(4).filter(Number.isInteger)" :key="power">
        <path class="grid" :d="`M${PLOT.left} ${decades(power)}H${PLOT.right}`" />
        <text :x="PLOT.left - 8" :y="decades(power) + 4" text-anchor="end">
          {{ brief(10 ** power) }}
        </text>
      </g>
      <text
        v-for="step in x.ticks(8).filter(Number.isInteger)"
        :key="step"
        :x="x(step)"
        :y="PLOT.bottom + 22"
        text-anchor="middle"
      >
        {{ step || "step" }}
      </text>
      <path class="epsilon" :d="`M${PLOT.left} ${y(report.result.epsilon)}H${PLOT.right}`" />
      <text :x="PLOT.right + 6" :y="y(report.result.epsilon) + 4">ε</text>
      <g v-for="one in series" :key="one.kind" :style="{ color: COLOURS[one.kind] }">
        <path class="line" :d="line(one)" />
        <circle
          v-for="{ iteration, value } in one.points"
          :key="iteration"
          :cx="x(iteration)"
          :cy="y(value)"
          r="3"
        />
      </g>
    </svg>
    <figcaption class="legend note">
      <span v-for="{ kind, label } in series" :key="kind" :style="{ '--colour': COLOURS[kind] }">
        {{ label }}
      </span>
    </figcaption>
  </figure>
  <p v-else class="note">The run took no steps that could be plotted.</p>
</template>

<style scoped>
.grid {
  stroke: var(--vp-c-divider);
}
.epsilon {
  stroke: var(--vp-c-text-2);
  stroke-dasharray: 4 4;
}
.line {
  fill: none;
  stroke: currentColor;
  stroke-width: 1.5;
}
circle {
  fill: currentColor;
}
</style>
