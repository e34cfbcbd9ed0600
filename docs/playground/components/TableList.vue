<script setup lang="ts">
import { useTemplateRef } from "vue";
import type { TableFile } from "../settings.js";

/** Enough of a file to show its headings and first rows. */
const PREVIEW_BYTES = 2000;

defineProps<{ tables: readonly TableFile[] }>();
const emit = defineEmits<{ add: [files: File[]]; remove: [name: string] }>();
const chooser = useTemplateRef("chooser");

function chosen() {
  if (!chooser.value?.files) return;
  emit("add", [...chooser.value.files]);
  // Otherwise the same file, once edited, could not be chosen again.
  chooser.value.value = "";
}

function preview(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes.subarray(0, PREVIEW_BYTES));
  return bytes.length > PREVIEW_BYTES ? `${text}…` : text;
}
</script>

<template>
  <div class="list">
    <div v-for="{ name, bytes } in tables" :key="name" class="file">
      <details>
        <summary>{{ name }}</summary>
        <pre>{{ preview(bytes) }}</pre>
      </details>
      <button :aria-label="`Remove ${name}`" @click="emit('remove', name)">Remove</button>
    </div>
    <div class="buttons">
      <button @click="chooser?.click()">Choose a CSV file</button>
      <span class="note">or drop one here</span>
      <input ref="chooser" type="file" accept=".csv,.tsv,.txt" multiple hidden @change="chosen" />
    </div>
  </div>
</template>

<style scoped>
.list {
  display: grid;
  gap: 8px;
  padding: 8px;
  border: 1px dashed var(--vp-c-divider);
  border-radius: 8px;
}
.file {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  align-items: start;
  gap: 8px;
}
.file summary {
  margin: 4px;
  overflow-wrap: anywhere;
  cursor: pointer;
}
pre {
  max-height: 200px;
  overflow: auto;
  font-size: 12px;
}
</style>
