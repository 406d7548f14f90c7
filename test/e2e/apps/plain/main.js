import 'worker-canvas-element';
import './shared/checks';

const element = document.querySelector('worker-canvas');
element.addEventListener('pick', (event) => {
  document.querySelector('output').value = `${element.state.clicks} ${event.detail}`;
});
document.querySelector('button').addEventListener('click', () => {
  element.props = { colors: ['red', 'blue'] };
  element.querySelector('worker-entity').setAttribute('x', '200');
});
addEventListener('unmount', () => element.remove());
