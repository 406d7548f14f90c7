// p5's global mode: it calls `setup` and `draw`, and its functions are globals.
/* global background, circle, createButton, createCanvas, createElement, createSelect, createSlider,
   deltaTime, fill, height, line, noise, noStroke, pop, push, radians, random, randomSeed,
   resizeCanvas, rotate, select, stroke, strokeWeight, translate, width, windowHeight, windowWidth */
/* eslint no-unused-vars: ["error", { "varsIgnorePattern": "^(setup|draw|windowResized)$" }] */

const SEASONS = {
  Spring: { sky: '#d9edf7', sun: '#fffbe8', leaves: ['#ff9ebb', '#ffc2d4', '#f7759f', '#fff0f5'] },
  Summer: { sky: '#a8dcf5', sun: '#fff3b0', leaves: ['#2e9e6b', '#5cbf70', '#1f7a5c', '#9bd770'] },
  Autumn: { sky: '#ffe3bd', sun: '#fff6e0', leaves: ['#e8590c', '#f59f00', '#c92a2a', '#ffc93c'] },
  Winter: { sky: '#56638f', sun: '#dfe6fb', leaves: ['#ffffff', '#dbe7ff'] },
};
const LEVELS = 8;

let spread, wind, season;
let seed = 7;
let time = 0;

function labelled(text, control) {
  createElement('label', text).parent('controls').child(control);
  return control;
}

function setup() {
  createCanvas(windowWidth, windowHeight);
  const isCalm = matchMedia('(prefers-reduced-motion: reduce)').matches;
  spread = labelled('Spread', createSlider(8, 45, 24));
  wind = labelled('Wind', createSlider(0, 10, isCalm ? 0 : 4));
  season = labelled('Season', createSelect());
  for (const name of Object.keys(SEASONS)) season.option(name);
  createButton('New tree')
    .parent('controls')
    .elt.addEventListener('click', () => seed++);
}

function draw() {
  const { sky, sun, leaves } = SEASONS[season.value()];
  const ground = height - select('#controls').elt.offsetHeight;
  time += (deltaTime / 4000) * wind.value();

  background(sky);
  noStroke();
  fill(sun);
  circle(width * 0.8, ground * 0.22, ground * 0.2);
  fill('#1b1f33');
  circle(width / 2, ground + width * 1.95, width * 4);

  // The same seed on each frame grows the same tree.
  randomSeed(seed);
  translate(width / 2, ground);
  branch(Math.min(ground * 0.21, width * 0.19), LEVELS, leaves);
}

function branch(length, level, leaves) {
  const gust = noise(time - level * 0.15) - 0.4;
  rotate((gust * wind.value()) / (6 + level * level));
  stroke('#1b1f33');
  strokeWeight(1.42 ** level);
  line(0, 0, 0, -length);
  translate(0, -length);

  for (const side of level > 0 ? [-1, 1] : []) {
    push();
    rotate(side * radians(spread.value()) * random(0.6, 1.3));
    branch(length * random(0.68, 0.86), level - 1, leaves);
    pop();
  }
  if (level > 1) return;
  noStroke();
  fill(random(leaves));
  circle(random(-6, 6), random(-6, 6), random(7, 15));
}

function windowResized() {
  resizeCanvas(windowWidth, windowHeight);
}
