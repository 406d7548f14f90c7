<script setup lang="ts">
import { reactive, ref } from 'vue';
import 'worker-canvas-element';
import 'worker-canvas-element/jsx';

const colors = reactive(['red']);
const picked = ref('');
const clicks = ref(0);
</script>

<template>
  <worker-canvas
    src="/stripes.js"
    alt="Stripes"
    :props="{ colors: [...colors] }"
    @pick="(event) => (picked = event.detail)"
    @clicks-change="(event) => (clicks = event.detail)"
  >
    <worker-entity type="mark" :x="colors.length * 100" />
  </worker-canvas>
  <button @click="colors.push('blue')">Add blue</button>
  <output>{{ clicks }} {{ picked }}</output>
</template>
