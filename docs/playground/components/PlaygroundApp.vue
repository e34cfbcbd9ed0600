<script setup lang="ts">
import { shallowRef } from "vue";
import { EXAMPLES } from "../examples.js";
import type { Settings } from "../settings.js";
import { useRun } from "../use-run.js";
import ConvergencePlot from "./ConvergencePlot.vue";
import ModelEditor from "./ModelEditor.vue";
import PlaneView from "./PlaneView.vue";
import ResultCard from "./ResultCard.vue";
import SettingsForm from "./SettingsForm.vue";
import "./playground.css";

const settings = shallowRef(EXAMPLES[0].settings);
const { report, fault, busy } = useRun(settings);

function change(changes: Partial<Settings>) {
  settings.value = { ...settings.value, ...changes };
}
</script>

<template>
  <div class="playground" :aria-busy="busy">
    <div class="examples" role="group" aria-label="Examples">
      <button
        v-for="example in EXAMPLES"
        :key="example.title"
        :aria-pressed="example.settings.model === settings.model"
        @click="change(example.settings)"
      >
        {{ example.title }}
      </button>
    </div>
    <div class="columns" :class="{ stale: fault }">
      <div class="column">
        <ModelEditor
          :text="settings.model"
          :fault="fault?.source === 'model' ? fault : undefined"
          @edit="change({ model: $event })"
        />
        <SettingsForm :settings @update="change" />
        <p v-if="fault?.source === 'settings'" class="fault" role="alert">{{ fault.message }}</p>
        <ResultCard v-if="report" class="output" :report />
      </div>
      <div v-if="report" class="column">
        <div v-if="report.plane" class="output picture">
          <PlaneView :report :plane="report.plane" />
        </div>
        <ConvergencePlot class="output" :report />
        <p v-if="!report.plane" class="note">A model in two variables also gets a picture.</p>
      </div>
    </div>
  </div>
</template>

<style scoped>
.examples {
  display: flex;
  flex-wrap: wrap;
  gap: 6px;
  margin-bottom: 16px;
}
.columns,
.column {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: start;
  gap: 16px 24px;
}
.output {
  transition: opacity 0.2s;
}
.stale .output {
  opacity: 0.35;
}
[aria-busy="true"] .output {
  opacity: 0.35;
  transition-delay: 0.5s;
}
@container (width < 760px) {
  .column {
    display: contents;
  }
  .picture {
    order: -1;
  }
}
@container (width >= 760px) {
  .columns {
    grid-template-columns: 370px minmax(0, 1fr);
  }
}
</style>
