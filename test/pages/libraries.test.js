// Libraries from npm, loaded as their own manuals say.
import { expect } from '@open-wc/testing';
import { resetMouse, sendKeys, sendMouse } from '@web/test-runner-commands';
import { itWithWebGl } from '../libraries/worker-webgl.js';
import { until } from '../support/browser.js';
import { BLUE, picture, RED } from '../support/scenes.js';
import { LIBRARY, readManual } from '../docs/snippets.js';
import { clickOn, mountPage, pointAt, shown } from './pages.js';

const tag = (path) => `<script src="/node_modules/${path}"></script>`;
const shows = (element, x, y, colour) =>
  until(async () => `${(await picture(element)).at(x, y)}` === `${colour}`);

describe('a page scene runs', () => {
  afterEach(() => resetMouse());

  it("the manual's sketch", async () => {
    const { html, write, open } = await readManual('/docs/page-scenes.md');
    await write('sketch.html', html[1].replace('p5.min.js', '/node_modules/p5/lib/p5.min.js'));
    const element = await open(LIBRARY + html[0]);
    await shows(element, 200, 100, RED);
    await until(() => element.textContent.includes('80'));
  });

  it('a p5.js sketch with DOM controls', async () => {
    const element = await mountPage(`${tag('p5/lib/p5.min.js')}<body style="margin: 0"><script>
      let slider, colour = '#f00';
      function setup() {
        createCanvas(windowWidth, 200);
        slider = createSlider(0, 400, 100).position(10, 220);
        createButton('Blue').position(200, 220).mousePressed(() => (colour = '#00f'));
      }
      function draw() {
        background(255);
        noStroke().fill(colour).rect(0, 0, slider.value(), 50);
      }
      function mouseClicked() { workerCanvas.setState({ mouse: [mouseX, mouseY].join() }) }
    </script>`);
    await shows(element, 50, 20, RED);
    await clickOn(element, 'input', 0.9);
    await clickOn(element, 'button');
    await shows(element, 300, 20, BLUE);
    await clickOn(element, 'canvas');
    await until(() => element.state.mouse === '200,100');
  });

  it('lil-gui and stats.js', async () => {
    const element = await mountPage(
      `${tag('lil-gui/dist/lil-gui.umd.js')}${tag('stats.js/build/stats.min.js')}<body><script>
      const settings = { speed: 0, on: false, name: '' };
      const gui = new lil.GUI().onChange(() => workerCanvas.setState({ ...settings }));
      gui.add(settings, 'speed', 0, 10, 1);
      gui.add(settings, 'on');
      gui.add(settings, 'name');
      const stats = new Stats();
      document.body.append(stats.domElement);
      setInterval(() => stats.update(), 50);
    </script>`,
    );
    const { document } = shown(element).defaultView;
    await clickOn(element, '.lil-slider', 0.7);
    await clickOn(element, '[type=checkbox]');
    await clickOn(element, '[class*=string] input');
    await sendKeys({ type: 'Ada' });
    await until(() => element.state.name === 'Ada');
    expect(element.state).to.eql({ speed: 7, on: true, name: 'Ada' });
    await until(() => document.querySelector('[class*=number] input').value === '7');

    const meter = () => document.querySelector('#stats').innerText;
    await until(() => /\d+ FPS/.test(meter()));
    await clickOn(element, '#stats');
    await until(() => /\d+ MS/.test(meter()));
  });

  itWithWebGl('three.js through an import map, with OrbitControls', async () => {
    const element = await mountPage(`<body style="margin: 0"><script type="importmap">
        { "imports": { "three": "/node_modules/three/build/three.module.js" } }
      </script><script type="module">
      import * as THREE from 'three';
      import { OrbitControls } from '/node_modules/three/examples/jsm/controls/OrbitControls.js';
      const renderer = new THREE.WebGLRenderer();
      renderer.setSize(innerWidth, innerHeight);
      document.body.append(renderer.domElement);
      const faces = [0, 0, 0, 0, 1, 0].map((front) => new THREE.MeshBasicMaterial({ color: front ? 'red' : 'blue' }));
      const cube = new THREE.Mesh(new THREE.BoxGeometry(), faces);
      const camera = new THREE.PerspectiveCamera();
      camera.position.z = 3;
      new OrbitControls(camera, renderer.domElement);
      renderer.setAnimationLoop(() => renderer.render(cube, camera));
    </script>`);
    await shows(element, 200, 150, RED);
    await sendMouse({ type: 'move', position: [200, 150] });
    await sendMouse({ type: 'down' });
    await sendMouse({ type: 'move', position: [275, 150] });
    await sendMouse({ type: 'up' });
    await shows(element, 200, 150, BLUE);
  });

  it('ECharts, with its HTML tooltip', async () => {
    const element = await mountPage(`${tag('echarts/dist/echarts.min.js')}
      <div id="chart" style="height: 280px"></div><script>
      echarts.init(chart).setOption({
        animation: false, tooltip: {}, xAxis: { data: ['Socks'] }, yAxis: {},
        series: [{ type: 'bar', data: [20], color: '#f00' }],
      });
    </script>`);
    await shows(element, 200, 150, RED);
    await sendMouse({ type: 'move', position: await pointAt(element, 'canvas') });
    await until(() => /Socks\s*20/.test(shown(element).body.innerText));
  });

  it('OpenLayers, with its zoom buttons', async () => {
    const element = await mountPage(`${tag('ol/dist/ol.js')}
      <link rel="stylesheet" href="/node_modules/ol/ol.css">
      <body style="margin: 0"><div id="map" style="height: 300px"></div><script>
      const features = [new ol.Feature(new ol.geom.Circle([0, 0], 40))];
      const view = new ol.View({ center: [0, 0], resolution: 1 });
      const source = new ol.source.Vector({ features });
      new ol.Map({ target: 'map', view, layers: [new ol.layer.Vector({ source, style: { 'fill-color': '#f00' } })] });
    </script>`);
    await shows(element, 200, 150, RED);
    expect((await picture(element)).at(260, 150)).not.to.eql(RED);
    await clickOn(element, '.ol-zoom-in');
    await shows(element, 260, 150, RED);
  });
});
