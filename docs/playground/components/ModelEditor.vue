<script setup lang="ts">
import { computed } from "vue";
import type { Fault } from "../run.js";

const { text, fault } = defineProps<{ text: string; fault?: Fault }>();
const emit = defineEmits<{ edit: [text: string] }>();
const model = computed({ get: () => text, set: (edited) => emit("edit", edited) });

/** The text before the line at fault, that line, and the rest. */
const parts = computed(() => {
  const lines = text.split(/^/m);
  const at = (fault?.line ?? Infinity) - 1;
  return [lines.slice(0, at), lines.slice(at, at + 1), lines.slice(at + 1)].map((part) =>
    part.join(""),
  );
});
</script>

<template>
  <div class="editor">
    <div class="window" :class="{ invalid: fault }">
      <div class="sheet">
        <!-- An unseen copy wraps as the text does. It sets the height, and marks the line at fault. -->
        <div class="copy" aria-hidden="true">
          <div v-for="(part, index) in parts" :key="index">{{ part }}</div>
        </div>
        <textarea
          v-model="model"
          aria-label="Model"
          :aria-invalid="fault !== undefined"
          autocapitalize="off"
          autocomplete="off"
          spellcheck="false"
        />
      </div>
    </div>
    <p v-if="fault" class="fault" role="alert">{{ fault.message }}</p>
  </div>
</template>

<style scoped>
.editor {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
}
.window {
  max-height: 600px;
  overflow-y: auto;
  border: 1px solid var(--vp-c-divider);
  border-radius: 8px;
  background: var(--vp-c-bg-soft);
}
.window:focus-within {
  outline: 2px solid var(--vp-c-brand-1);
}
.window.invalid {
  border-color: var(--vp-c-danger-1);
}
.sheet {
  position: relative;
}
.copy,
textarea {
  padding: 10px 12px 30px;
  font: 13px / 20px var(--vp-font-family-mono);
  white-space: pre-wrap;
  overflow-wrap: break-word;
}
.copy {
  min-height: 220px;
  color: transparent;
}
.copy :nth-child(2) {
  background: var(--vp-c-danger-soft);
}
textarea {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  padding-bottom: 0;
  overflow: hidden;
  background: none;
  resize: none;
}
</style>
