import { svg } from "./dom";

const PATHS = {
  play: "M4 2l10 6-10 6z",
  pause: "M3 2h4v12H3zM9 2h4v12H9z",
  back: "M3 3h2v10H3zM13 3v10L5 8z",
  forward: "M11 3h2v10h-2zM3 3v10l8-5z",
  left: "M11 2v12L4 8z",
  right: "M5 2v12l7-6z",
  copy: "M1 1h10v2H3v8H1zM5 5h10v10H5zM7 7v6h6V7z",
  cross:
    "M2 3.500L3.500 2 8 6.500 12.500 2 14 3.500 9.500 8l4.500 4.500-1.500 1.500L8 9.500 3.500 14 2 12.500 6.500 8z",
  undo: "M6 1v3h4a5 5 0 0 1 0 10H5v-2h5a3 3 0 0 0 0-6H6v3L1 5z",
  redo: "M10 1v3H6a5 5 0 0 0 0 10h5v-2H6a3 3 0 0 1 0-6h4v3l5-4z",
  reset: "M1 1l2 2a7 7 0 1 1-2 6h2a5 5 0 1 0 1.400-4.500L6.500 6.500H1z",
  save: "M7 1h2v7h3l-4 4-4-4h3zM2 13h12v2H2z",
  expand: "M1 1h5v2H3v3H1zM10 1h5v5h-2V3h-3zM1 10h2v3h3v2H1zM13 10h2v5h-5v-2h3z",
  shrink: "M4 1h2v5H1V4h3zM10 1h2v3h3v2h-5zM1 10h5v5H4v-3H1zM10 10h5v2h-3v3h-2z",
};

export type IconName = keyof typeof PATHS;

export const icon = (name: IconName): SVGElement =>
  svg("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: PATHS[name] }));
