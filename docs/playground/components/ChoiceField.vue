<script setup lang="ts" generic="Option extends string">
defineProps<{ label: string; options: Readonly<Partial<Record<Option, string>>> }>();
const chosen = defineModel<Option>({ required: true });
</script>

<template>
  <label>
    {{ label }}
    <select v-model="chosen" :aria-label="label">
      <option v-for="(text, option) in options" :key="option" :value="option">{{ text }}</option>
    </select>
  </label>
</template>

<style scoped>
select {
  width: 100%;
  padding: 6px 4px;
  border: 1px solid var(--vp-c-divider);
  border-radius: 6px;
  background: var(--vp-c-bg-soft);
  color: var(--vp-c-text-1);
  font-size: 13px;
  appearance: auto;
}
</style>
