<script setup lang="ts">
import { computed } from "vue";
import { drawingOf, HEIGHT, WIDTH } from "../drawing.js";
import type { Point } from "../frames.js";
import type { Landscape } from "../landscape.js";
import type { Plane, Report } from "../run.js";
import { isComposed } from "../settings.js";

const TICKS = 5;

const { report, plane, landscape, count } = defineProps<{
  report: Report;
  plane: Plane;
  landscape: Landscape;
  /** How many steps to show. */
  count: number;
}>();

const drawing = computed(() => drawingOf(landscape));
const feasibleSet = computed(() => drawing.value.insetSet(0));
const shown = computed(() => report.steps.slice(0, count));

/** The default solver gives each row its own margin, so it has no one inset set. */
const insetSet = computed(() => {
  const step = shown.value.at(-1) ?? report.steps.at(0);
  return step && isComposed(report.method) ? drawing.value.insetSet(step.margin) : undefined;
});

/** One path for each reason, of the boxes that are gone by the last step shown. */
const discarded = computed(() => {
  const now = count === report.steps.length ? Infinity : (shown.value.at(-1)?.iteration ?? 0);
  const gone = plane.boxes.filter(({ iteration }) => iteration <= now);
  return [...new Set(gone.map(({ reason }) => reason))].map((reason) => ({
    reason,
    path: gone
      .filter((box) => box.reason === reason)
      .map(drawing.value.box)
      .join(""),
  }));
});

/** A search jumps from box to box, so it has no path: only its latest point is shown. */
const isSearch = computed(() => report.method === "global");
const iterates = computed(() => (isSearch.value ? shown.value.slice(-1) : shown.value));

const centre = ([x, y]: Point) => ({ cx: drawing.value.x(x), cy: drawing.value.y(y) });
const trail = computed(() =>
  [plane.start, ...shown.value.map(({ x }) => x)]
    .map(centre)
    .map(({ cx, cy }) => `${cx},${cy}`)
    .join(" "),
);

/** Ticks in the corners would run into the names of the axes. */
function ticks(axis: "x" | "y") {
  const scale = drawing.value[axis];
  const length = Math.max(...scale.range());
  return scale
    .ticks(TICKS)
    .map((value) => ({ at: scale(value), label: scale.tickFormat(TICKS)(value) }))
    .filter(({ at }) => at > 50 && at < length - 50);
}
</script>

<template>
  <svg
    :viewBox="`0 0 ${WIDTH} ${HEIGHT}`"
    role="img"
    aria-label="The feasible set, the inset set and the iterates"
  >
    <path v-for="(d, k) in drawing.contours" :key="k" class="contour" :d />
    <path class="feasible-set" :d="feasibleSet" />
    <path v-if="insetSet" class="inset-set" :d="insetSet" />
    <path
      v-for="({ path, equality }, k) in drawing.boundaries"
      :key="k"
      :class="equality ? 'equality' : 'boundary'"
      :d="path"
    />
    <path v-for="{ reason, path } in discarded" :key="reason" class="discarded" :class="reason" :d="path" />
    <text v-for="{ at, label } in ticks('x')" :key="at" :x="at" :y="HEIGHT - 8" text-anchor="middle">
      {{ label }}
    </text>
    <text v-for="{ at, label } in ticks('y')" :key="at" x="8" :y="at + 4">{{ label }}</text>
    <text class="name" :x="WIDTH - 10" :y="HEIGHT - 30" text-anchor="end">
      {{ plane.names[0] }} →
    </text>
    <text class="name" x="8" y="22">↑ {{ plane.names[1] }}</text>
    <polyline v-if="!isSearch" class="trail" :points="trail" />
    <circle class="start" v-bind="centre(plane.start)" r="4" />
    <circle
      v-for="{ iteration, x, violations } in iterates"
      :key="iteration"
      class="iterate"
      :class="violations.inequality === 0 ? 'inside' : 'outside'"
      v-bind="centre(x)"
      r="4.5"
    />
    <circle v-if="count === report.steps.length" class="end" v-bind="centre(report.result.x)" r="9" />
  </svg>
</template>

<style scoped>
svg {
  border: 1px solid var(--vp-c-divider);
  border-radius: 8px;
  fill: none;
  fill-rule: evenodd;
  stroke-width: 1.5;
}
.contour {
  stroke: var(--vp-c-text-3);
  stroke-width: 0.5;
}
.feasible-set {
  fill: var(--feasible);
  fill-opacity: 0.16;
  stroke: var(--feasible);
}
.inset-set {
  fill: var(--inset);
  fill-opacity: 0.22;
  stroke: var(--inset);
  stroke-dasharray: 6 4;
}
.boundary {
  stroke: var(--feasible);
  stroke-dasharray: 1 4;
  stroke-linecap: round;
}
.discarded {
  color: var(--inset);
  fill: currentColor;
  fill-opacity: 0.25;
  fill-rule: nonzero;
  stroke: currentColor;
  stroke-width: 0.75;
}
.discarded.infeasible {
  color: var(--outside);
}
.equality {
  stroke: var(--objective);
  stroke-width: 2.5;
}
.name {
  font-weight: 600;
}
.trail,
.start {
  stroke: var(--vp-c-text-2);
}
.start {
  fill: var(--vp-c-bg);
}
.iterate {
  stroke: var(--vp-c-bg);
  stroke-width: 1;
}
.outside {
  fill: var(--outside);
}
.inside {
  fill: var(--vp-c-text-1);
}
.end {
  stroke: var(--vp-c-text-1);
}
</style>
