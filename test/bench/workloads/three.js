// A field of 500 cubes, each its own mesh, all of which turn on every frame.
import * as THREE from 'three';

export default function (canvas) {
  const renderer = new THREE.WebGLRenderer({ canvas });
  const camera = new THREE.PerspectiveCamera(50, 640 / 360, 1, 100);
  const world = new THREE.Scene();
  const [geometry, material] = [new THREE.BoxGeometry(), new THREE.MeshNormalMaterial()];
  for (let index = 0; index < 500; index++) {
    const cube = new THREE.Mesh(geometry, material);
    cube.position.set(2 * (index % 25) - 24, 1.5 * Math.floor(index / 25) - 14, -40);
    world.add(cube);
  }
  return (time) => {
    world.children.forEach((cube, index) => cube.rotation.set(time / 900, index + time / 700, 0));
    renderer.render(world, camera);
  };
}
