<script setup lang="ts">
import { range } from "d3-array";
import { computed } from "vue";
import { CHOICES, isComposed, type Settings } from "../settings.js";
import ChoiceField from "./ChoiceField.vue";
import ScaleField from "./ScaleField.vue";

const { settings } = defineProps<{ settings: Settings }>();
const emit = defineEmits<{ update: [changes: Partial<Settings>] }>();

const decades = (from: number, to: number) =>
  range(from, to).flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)));
const EPSILONS = decades(-10, 1);
const WEIGHTS = decades(-3, 3);
const FACTORS = [1.2, 1.5, 2, 3, 5, 10, 100];

const composed = computed(() => isComposed(settings.method));

/** Binds a field to one of the settings. */
function bound<Key extends keyof Settings>(key: Key) {
  return {
    modelValue: settings[key],
    "onUpdate:modelValue": (value: Settings[Key]) => emit("update", { [key]: value }),
  };
}
</script>

<template>
  <div class="fields">
    <ScaleField class="wide" label="Allowed gap ε" :stops="EPSILONS" v-bind="bound('epsilon')" />
    <ChoiceField label="Method" :options="CHOICES.method" v-bind="bound('method')" />
    <template v-if="composed">
      <ChoiceField
        v-if="settings.method === 'penalty'"
        label="Penalty"
        :options="CHOICES.penalty"
        v-bind="bound('penalty')"
      />
      <ChoiceField v-else label="Barrier" :options="CHOICES.barrier" v-bind="bound('barrier')" />
      <ChoiceField label="Margin" :options="CHOICES.margin" v-bind="bound('margin')" />
      <ChoiceField label="Minimizer" :options="CHOICES.minimizer" v-bind="bound('minimizer')" />
      <ScaleField label="First weight" :stops="WEIGHTS" v-bind="bound('firstWeight')" />
      <ScaleField label="Factor per step" :stops="FACTORS" v-bind="bound('factor')" />
    </template>
  </div>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 12px;
}
.wide {
  grid-column: 1 / -1;
}
</style>
