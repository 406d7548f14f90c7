import { draw } from './draw.js';
import { playFall, playLanding } from './sound.js';
import { Tower } from './tower.js';

const BEST = 'stack.best';

const canvas = document.querySelector('canvas');
const sound = document.querySelector('#sound');
const show = (id, text) => (document.getElementById(id).textContent = text);

let tower = new Tower();
let lastTime;

function showScores() {
  show('score', tower.height);
  show('best', localStorage.getItem(BEST) ?? 0);
}

function start() {
  if (tower.hasFallen) tower = new Tower();
  tower.addSlab();
  show('message', '');
}

function drop() {
  const isPerfect = tower.drop();
  if (tower.height > Number(localStorage.getItem(BEST))) localStorage.setItem(BEST, tower.height);
  if (tower.hasFallen) show('message', 'Missed! Press to build another.');
  else show('message', isPerfect ? 'Perfect' : '');

  if (!sound.checked) return;
  if (tower.hasFallen) playFall();
  else playLanding(tower.height, isPerfect);
}

function press() {
  if (tower.sliding) drop();
  else start();
  showScores();
}

function frame(time) {
  tower.advance(Math.min(time - (lastTime ?? time), 50) / 1000);
  lastTime = time;
  draw(canvas, tower);
  requestAnimationFrame(frame);
}

canvas.addEventListener('pointerdown', press);
addEventListener('keydown', (event) => {
  if (event.code !== 'Space' || event.target === sound) return;
  event.preventDefault();
  if (!event.repeat) press();
});
// Another tab may set a new best.
addEventListener('storage', showScores);

showScores();
requestAnimationFrame(frame);
