// The JSON that ../html/ writes into the page.

/** A place or a translation. The data lies within the unit ball. */
export type Vector = [number, number, number];

export interface PageData {
  title: string | null;
  /** What an item of the list is called, such as "bar". */
  noun: string;
  /** How many items the input has. */
  total: number;
  homologies: Record<number, string>;
  /** The translations under which the places wrap. */
  cell: Vector[];
  flat: boolean;
  /** The length in the data of one unit of the places, unless they are projected or scaled. */
  unit: number | null;
  remarks: string[];
  densities: Density[];
  points: PointTable;
  image: Picture | null;
  /** The bar whose phase colours the points, and the colours of the equal parts of a turn. */
  phase?: { bar: number; colours: string[] };
  /** The longest first. */
  bars: Item[];
}

/** A cycle that can be chosen. One that stands for no bar has no birth, death or interval. */
export interface Item {
  id: number;
  dim: number;
  size: number;
  /** Its length or area. */
  measure?: number;
  birth?: number;
  /** `null` if it never dies. */
  death?: number | null;
  interval?: string;
  result: Side & { shape: StoredShape };
  original?: Side;
  /** The axis across which it is best sliced, and the slice through its centre. */
  cut?: [number, number];
  /** The image about it, in more detail than the whole has. */
  detail?: Slice;
}

export interface Side {
  caption: string;
  /** An original that is the same as the result has none. */
  shape?: StoredShape;
}

/** Points, cells and walks are stored as the differences between their numbers. */
export interface StoredShape {
  points: number[];
  images?: Vector[];
  own?: Vector[];
  edges?: number[];
  weights?: number[];
  faces?: number[];
  volume?: number[];
  walks?: number[][];
  /** Whether it is only a sample, and whether it is cut open at a wall of the box. */
  partial?: boolean;
  cut?: boolean;
}

export interface PointTable {
  /** How many points the data has. */
  count: number;
  vertices: number[];
  /** How many are drawn as the data. The others are there only for a cycle that needs them. */
  backdrop: number;
  /** Those of them that are not in the complex, since the data was thinned. */
  pale?: number[];
  places: Vector[];
  labels: string[] | null;
  names: string[] | null;
  residues: (string | null)[] | null;
  elements: number[] | null;
  /** The symbol and the colour of each atomic number. */
  palette: Record<number, [string, string]>;
  phases?: (number | null)[];
}

export interface Picture {
  shape: number[];
  /** The vertices along each axis, and the position of the first. */
  sides: number[];
  first: number;
  /** The place of the middle of the first pixel, and the way to the next along each axis. */
  origin: Vector;
  steps: [Vector, Vector, Vector];
  stack: Slice[];
  outline: [Vector, Vector][];
}

export interface Slice {
  /** The places of its top left, top right and bottom left corners. */
  corners: [Vector, Vector, Vector];
  width: number;
  height: number;
  source: string;
}

/** All bars of one dimension, as their number in each square of a grid. */
export interface Density {
  dim: number;
  population: string;
  low: number;
  high: number;
  essential: boolean;
  squares: number;
  levels: { least: number; colour: string; path: string }[];
}
