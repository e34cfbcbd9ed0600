<script setup lang="ts">
import { computed } from "vue";
import type { Fault } from "../run.js";

const { text, fault } = defineProps<{ text: string; fault?: Fault }>();
const emit = defineEmits<{ edit: [text: string] }>();
const model = computed({ get: () => text, set: (edited) => emit("edit", edited) });
const rows = computed(() => Math.min(Math.max(text.split("\n").length, 10), 24));
</script>

<template>
  <div class="editor">
    <textarea
      v-model="model"
      aria-label="Model"
      :aria-invalid="fault !== undefined"
      :rows
      :class="{ marked: fault?.line }"
      :style="{ '--line': fault?.line }"
      wrap="off"
      autocapitalize="off"
      autocomplete="off"
      spellcheck="false"
    />
    <p v-if="fault" class="fault" role="alert">{{ fault.message }}</p>
  </div>
</template>

<style scoped>
.editor {
  display: grid;
  gap: 8px;
}
textarea {
  width: 100%;
  padding: 10px 12px;
  border: 1px solid var(--vp-c-divider);
  border-radius: 8px;
  background: var(--vp-c-bg-soft);
  font: 13px / 20px var(--vp-font-family-mono);
  resize: vertical;
}
textarea[aria-invalid="true"] {
  border-color: var(--vp-c-danger-1);
}
/* A band behind the line at fault, which scrolls with the text. */
textarea.marked {
  background:
    linear-gradient(var(--vp-c-danger-soft) 0 0) 0 calc(var(--line) * 20px - 10px) / 100% 20px
    no-repeat local,
    var(--vp-c-bg-soft);
}
</style>
