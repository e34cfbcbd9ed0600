<script setup lang="ts">
import { range } from "d3-array";
import { computed } from "vue";
import { CHOICES, isComposed, PARTS, type Settings } from "../settings.js";
import ChoiceField from "./ChoiceField.vue";
import ScaleField from "./ScaleField.vue";

const { settings } = defineProps<{ settings: Settings }>();
const emit = defineEmits<{ update: [changes: Partial<Settings>] }>();

const decades = (from: number, to: number) =>
  range(from, to).flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)));
const EPSILONS = decades(-10, 1);
const WEIGHTS = decades(-3, 3);
const FACTORS = [1.2, 1.5, 2, 3, 5, 10, 100];

const LABELS = { penalty: "Penalty", barrier: "Barrier", margin: "Margin", minimizer: "Minimizer" };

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
    <ChoiceField
      v-for="menu in PARTS[settings.method]"
      :key="menu"
      :label="LABELS[menu]"
      :options="CHOICES[menu]"
      :model-value="settings[menu]"
      @update:model-value="emit('update', { [menu]: $event })"
    />
    <template v-if="composed">
      <ScaleField :label="settings.method === 'penalty' ? 'First C' : 'First τ'" :stops="WEIGHTS" v-bind="bound('firstWeight')" />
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
