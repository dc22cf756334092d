// A stretch of a run, as the timeline draws it. It is in columns, since it can hold a million edges.

/** What a colour stands for. The theme gives the colour. */
export type Tone =
  'plain' | 'address' | 'write' | 'read' | 'good' | 'warning' | 'error' | 'task' | 'interrupt' | 'tasklet' | 'dma';

export interface Look {
  tone: Tone;
  /** The first is the whole story. The longest that fits is drawn. */
  labels: string[];
}

interface LaneHeading {
  /** Lanes of one group are drawn together. */
  group: string;
  name: string;
}

export interface LevelLane extends LaneHeading {
  /** A flag is drawn filled while it is set. */
  kind: 'wire' | 'flag';
  tone: Tone;
  initial: boolean;
  /** The times at which the level changes. */
  toggles: number[];
}

/** Its items are in order of time, and do not overlap. */
export interface ItemLane extends LaneHeading {
  /** A mark is an instant, with its label beside it. */
  kind: 'spans' | 'marks';
  starts: number[];
  ends: number[];
  /** The event that a click on each leads to. */
  positions: number[];
  /** Indices into the timeline's `looks`. */
  looks: number[];
}

export type Lane = LevelLane | ItemLane;

export interface Timeline {
  /** The position of the first event. */
  first: number;
  /** The run has no event after these. */
  reachesEnd: boolean;
  /** Of each event, in nanoseconds. */
  times: number[];
  /** Of each event, as an index into `looks`. */
  descriptions: number[];
  looks: Look[];
  /** The scenario's lines. */
  lines: ItemLane;
  lanes: Lane[];
}
