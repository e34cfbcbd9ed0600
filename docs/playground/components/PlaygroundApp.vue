<script setup lang="ts">
import { shallowRef } from "vue";
import { EXAMPLES } from "../examples.js";
import { GALLERY } from "../gallery.js";
import type { Settings } from "../settings.js";
import { useLink } from "../use-link.js";
import { useRun } from "../use-run.js";
import { useTables } from "../use-tables.js";
import ConvergencePlot from "./ConvergencePlot.vue";
import ModelEditor from "./ModelEditor.vue";
import PlaneView from "./PlaneView.vue";
import ResultCard from "./ResultCard.vue";
import SettingsForm from "./SettingsForm.vue";
import TableList from "./TableList.vue";
import "./playground.css";

const SHELVES = { Methods: EXAMPLES, Gallery: GALLERY };

const settings = shallowRef(EXAMPLES[0].settings);
const { report, fault, notes, busy } = useRun(settings);
const { link, linkFault, opening, share } = useLink(settings);
const { tableFault, add, remove } = useTables(settings);

function change(changes: Partial<Settings>) {
  settings.value = { ...settings.value, ...changes };
}

/** Takes dragged files, and leaves dragged text to the editor. */
function onDrag(event: DragEvent) {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  if (event.type === "drop") add([...event.dataTransfer.files]);
}
</script>

<template>
  <div class="playground" :aria-busy="busy || opening" @dragover="onDrag" @drop="onDrag">
    <p v-if="linkFault" class="fault" role="alert">{{ linkFault }}</p>
    <div v-for="(shelf, name) in SHELVES" :key="name" class="buttons" role="group" :aria-label="name">
      <span class="note">{{ name }}</span>
      <button
        v-for="example in shelf"
        :key="example.title"
        :aria-pressed="example.settings.model === settings.model"
        @click="change(example.settings)"
      >
        {{ example.title }}
      </button>
    </div>
    <div class="columns" :class="{ stale: fault, roomy: report && !report.plane }">
      <div class="column">
        <ModelEditor
          :text="settings.model"
          :fault="fault?.source === 'model' ? fault : undefined"
          @edit="change({ model: $event })"
        />
        <TableList :tables="settings.tables" @add="add" @remove="remove" />
        <p v-if="tableFault" class="fault" role="alert">{{ tableFault }}</p>
        <p v-for="note in notes" :key="note" class="note" role="note">{{ note }}</p>
        <SettingsForm :settings @update="change" />
        <p v-if="fault?.source === 'settings'" class="fault" role="alert">{{ fault.message }}</p>
        <div class="buttons">
          <button @click="share">Copy a link to this model</button>
          <span class="note" role="status">{{ link }}</span>
        </div>
      </div>
      <div v-if="report" class="column">
        <div v-if="report.plane" class="output picture">
          <PlaneView :report :plane="report.plane" />
        </div>
        <ResultCard class="output" :report :stale="busy || fault !== undefined" />
        <ConvergencePlot class="output" :report />
      </div>
    </div>
  </div>
</template>

<style scoped>
.playground {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 12px;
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
  .columns.roomy {
    grid-template-columns: repeat(2, minmax(0, 1fr));
  }
}
</style>
