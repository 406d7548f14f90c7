// A worker's `DOMMatrix` takes numbers, and not the text of a CSS transform.

type Step = (matrix: DOMMatrix, ...values: number[]) => DOMMatrix;

const DEGREES_IN: Record<string, number> = { rad: 180 / Math.PI, turn: 360, grad: 0.9 };

const multiply: Step = (matrix, ...values) => matrix.multiplySelf(new DOMMatrix(values));

const STEPS: Record<string, Step> = {
  matrix: multiply,
  matrix3d: multiply,
  translate: (matrix, x, y) => matrix.translateSelf(x, y),
  translate3d: (matrix, x, y, z) => matrix.translateSelf(x, y, z),
  translateX: (matrix, x) => matrix.translateSelf(x),
  translateY: (matrix, y) => matrix.translateSelf(0, y),
  translateZ: (matrix, z) => matrix.translateSelf(0, 0, z),
  scale: (matrix, x, y) => matrix.scaleSelf(x, y),
  scale3d: (matrix, x, y, z) => matrix.scaleSelf(x, y, z),
  scaleX: (matrix, x) => matrix.scaleSelf(x, 1),
  scaleY: (matrix, y) => matrix.scaleSelf(1, y),
  rotate: (matrix, angle) => matrix.rotateSelf(angle),
  rotateX: (matrix, angle) => matrix.rotateSelf(angle, 0, 0),
  rotateY: (matrix, angle) => matrix.rotateSelf(0, angle, 0),
  rotateZ: (matrix, angle) => matrix.rotateSelf(angle),
  skewX: (matrix, angle) => matrix.skewXSelf(angle),
  skewY: (matrix, angle) => matrix.skewYSelf(angle),
};

const numberOf = (text: string): number =>
  Number.parseFloat(text) * (DEGREES_IN[/[a-z]*$/.exec(text.trim())![0]] ?? 1);

function parseTransform(text: string): number[] {
  const matrix = new DOMMatrix();
  for (const [, name, values] of text.matchAll(/(\w+)\(([^)]*)\)/g)) {
    const step = STEPS[name!];
    if (!step) throw new DOMException(`A worker cannot parse ${name}().`, 'SyntaxError');
    step(matrix, ...values!.split(',').map(numberOf));
  }
  const { a, b, c, d, e, f } = matrix;
  return matrix.is2D ? [a, b, c, d, e, f] : [...matrix.toFloat64Array()];
}

const takingText = <Class extends object>(Native: Class): Class =>
  new Proxy(Native, {
    construct: (_, [given], type) =>
      Reflect.construct(
        Native as typeof DOMMatrix,
        [typeof given === 'string' ? parseTransform(given) : given],
        type,
      ),
  });

export const matrixClasses = (): object => ({
  DOMMatrix: takingText(DOMMatrix),
  DOMMatrixReadOnly: takingText(DOMMatrixReadOnly),
  WebKitCSSMatrix: takingText(DOMMatrix),
});
