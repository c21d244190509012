import * as three from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { figure, lengthUnit, withUnit } from '../format.js';
import type { Description, Picture, Slice, Surface } from '../protocol.js';
import { bytesOf, paint, solidPixel, surfaceColors } from './colors.js';
import type { Coloring } from './colors.js';
import { byId, make } from './dom.js';
import type { Stage } from './stage.js';

const oblique = [0.75, 0.55, 1.25];
const side = three.DoubleSide;
/** The edges of more triangles than this would hide the body. */
const mostEdged = 6000;

// Materials last, because each new one would compile its shaders again.
const materials = {
  interface: new three.MeshPhongMaterial({ color: surfaceColors.interface, shininess: 70, specular: 0x555555, side }),
  body: new three.MeshPhongMaterial({ color: surfaceColors.body, side, polygonOffset: true, polygonOffsetFactor: 1 }),
  veil: new three.MeshPhongMaterial({
    color: surfaceColors.interface,
    side,
    transparent: true,
    opacity: 0.25,
    depthWrite: false,
  }),
  solid: new three.MeshPhongMaterial({
    color: surfaceColors.solid,
    side,
    transparent: true,
    opacity: 0.35,
    depthWrite: false,
  }),
  mesh: new three.MeshBasicMaterial({ color: 0x6b1a10, wireframe: true, transparent: true, opacity: 0.35 }),
  points: new three.PointsMaterial({ color: surfaceColors.body, size: 4, sizeAttenuation: false }),
  box: new three.LineBasicMaterial({ color: 0x8b97a4 }),
  flow: new three.LineBasicMaterial({ color: 0xe08a1e }),
  slices: [0, 1, 2].map(() => new three.MeshBasicMaterial({ side, polygonOffset: true, polygonOffsetFactor: 1 })),
  labels: [0, 1, 2].map(() => new three.SpriteMaterial({ sizeAttenuation: false, depthTest: false })),
};

const standsInZ = ([x, y, z]: readonly number[]): boolean => z > Math.max(x, y);

const geometryOf = (points: Float32Array): three.BufferGeometry =>
  new three.BufferGeometry().setAttribute('position', new three.BufferAttribute(points, 3));

function dress(material: three.MeshBasicMaterial | three.SpriteMaterial, texture: three.Texture): void {
  material.map?.dispose();
  material.map = Object.assign(texture, { colorSpace: three.SRGBColorSpace, magFilter: three.LinearFilter });
  texture.needsUpdate = true;
}

function sliceObject(slice: Slice, cells: readonly number[], coloring: Coloring): three.Mesh {
  const { axis, axes, index, solid } = slice;
  const pixels = paint(slice, coloring).map((color, pixel) => (solid?.[pixel] ? solidPixel : color));
  dress(materials.slices[axis], new three.DataTexture(bytesOf(pixels), cells[axes[0]], cells[axes[1]]));
  const geometry = new three.PlaneGeometry();
  const { position, uv } = geometry.attributes;
  for (let corner = 0; corner < 4; corner++) {
    position.setComponent(corner, axis, index + 0.5);
    axes.forEach((along, part) => position.setComponent(corner, along, uv.getComponent(corner, part) * cells[along]));
  }
  return new three.Mesh(geometry, materials.slices[axis]);
}

/** Among bodies an interface is seen through, because it may enclose them. */
function surfaceObjects({ kind, points, elements }: Surface, amongBodies: boolean): three.Object3D[] {
  const geometry = geometryOf(Float32Array.from(points));
  if (!elements.length) return [new three.Points(geometry, materials.points)];
  geometry.setIndex(new three.BufferAttribute(Uint32Array.from(elements), 1)).computeVertexNormals();
  const edges = kind === 'body' && elements.length / 3 <= mostEdged ? [materials.mesh] : [];
  return [kind === 'interface' && amongBodies ? materials.veil : materials[kind], ...edges].map(
    (each) => new three.Mesh(geometry, each),
  );
}

/** The domain's edges, and the length of each axis beside one of them. */
function frameObjects({ cells, dx, units }: Description): three.Object3D[] {
  const [x, y, z] = cells;
  const box = new three.EdgesGeometry(new three.BoxGeometry(x, y, z).translate(x / 2, y / 2, z / 2));
  const { name, factor } = lengthUnit(Math.max(...cells) * dx, units.length);
  const gap = 0.07 * Math.max(...cells);
  const places = standsInZ(cells)
    ? [
        [x / 2, -gap, -gap / 2],
        [x + gap, y / 2, -gap / 2],
        [-gap, -gap, z / 2],
      ]
    : [
        [x / 2, -gap, z + gap],
        [-gap, y / 2, z + gap],
        [x + gap, -gap, z / 2],
      ];
  const labels = cells.map((size, axis) => {
    const context = make('canvas', { width: 384, height: 48 }).getContext('2d')!;
    Object.assign(context, { font: '30px system-ui, sans-serif', fillStyle: '#1c2733', textAlign: 'center' });
    const text = `${'xyz'[axis]}: ${withUnit(figure(size * dx * factor), name)}`;
    Object.assign(context, { strokeStyle: 'white', lineWidth: 6, lineJoin: 'round' }).strokeText(text, 192, 34);
    context.fillText(text, 192, 34);
    dress(materials.labels[axis], new three.CanvasTexture(context.canvas));
    const label = new three.Sprite(materials.labels[axis]);
    label.position.fromArray(places[axis]);
    label.scale.set(0.16, 0.02, 1);
    return label;
  });
  return [new three.LineSegments(box, materials.box), ...labels];
}

function refill(group: three.Group, objects: readonly three.Object3D[]): void {
  for (const child of group.children) (child as three.Mesh).geometry.dispose();
  group.clear();
  for (const object of objects) group.add(object);
}

/** A 3D domain, to be orbited. y is up, unless the domain is a column along z. */
export class SpaceStage implements Stage {
  readonly canvas = make('canvas', { className: 'space', role: 'img', ariaLabel: 'The field' });
  readonly cameras = {
    Fit: (): void => this.look(oblique),
    x: (): void => this.lookAlong([1, 0, 0]),
    y: (): void => this.lookAlong([0, this.world.rotation.x ? -1 : 1, 0]),
    z: (): void => this.lookAlong([0, 0, 1]),
  };
  private readonly renderer = new three.WebGLRenderer({ canvas: this.canvas, antialias: true, alpha: true });
  private readonly camera = new three.PerspectiveCamera(30);
  private readonly controls = new OrbitControls(this.camera, this.canvas);
  private readonly frame = new three.Group();
  private readonly content = new three.Group();
  private readonly world = new three.Group().add(this.frame, this.content);
  private readonly scene = new three.Scene().add(this.camera, this.world);
  private description?: Description;

  constructor() {
    const lamp = new three.DirectionalLight(0xffffff, 2);
    lamp.position.set(-0.5, 0.8, 1);
    this.camera.add(lamp, lamp.target, new three.AmbientLight(0xffffff, 1.1));
    this.controls.addEventListener('change', () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  show(description: Description, picture: Picture, coloring: Coloring): void {
    const hasBodies = picture.surfaces.some(({ kind }) => kind === 'body');
    const earlier = this.description;
    this.description = description;
    if (earlier !== description) refill(this.frame, frameObjects(description));
    refill(this.content, [
      ...picture.slices.map((slice) => sliceObject(slice, description.cells, coloring)),
      ...picture.surfaces.flatMap((surface) => surfaceObjects(surface, hasBodies)),
      new three.LineSegments(geometryOf(picture.flow), materials.flow),
    ]);
    byId('readout').textContent = 'drag to orbit, scroll to zoom';
    if (String(earlier?.cells) === String(description.cells)) this.draw();
    else this.look(oblique);
  }

  private lookAlong(axis: number[]): void {
    const { x, y, z } = new three.Vector3(...axis).applyEuler(this.world.rotation);
    // Straight from above, the camera would not know which way to turn.
    this.look([x, y, z + 1e-4]);
  }

  private look(direction: number[]): void {
    const { camera, controls, world } = this;
    const [x, y, z] = this.description!.cells;
    world.rotation.x = standsInZ([x, y, z]) ? -Math.PI / 2 : 0;
    const distance =
      4.1 *
      controls.target
        .set(x / 2, y / 2, z / 2)
        .applyEuler(world.rotation)
        .length();
    camera.position.fromArray(direction).setLength(distance).add(controls.target);
    Object.assign(camera, { near: distance / 100, far: distance * 20 });
    controls.maxDistance = distance * 10;
    if (!controls.update()) this.draw();
  }

  private draw(): void {
    const { clientWidth, clientHeight, width, height } = this.canvas;
    if (!clientWidth || !clientHeight) return;
    const size = [clientWidth, clientHeight].map((extent) => Math.round(extent * devicePixelRatio));
    if (size[0] !== width || size[1] !== height) this.renderer.setSize(size[0], size[1], false);
    this.camera.aspect = clientWidth / clientHeight;
    this.camera.zoom = Math.min(1, this.camera.aspect);
    this.camera.updateProjectionMatrix();
    this.renderer.render(this.scene, this.camera);
  }
}
