// SPDX-License-Identifier: GPL-3.0-or-later
// The shapes of the marks, as SVG paths about their positions. No two differ in colour alone.

export const SYMBOLS = {
  alert: "M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0Z",
  report: "M0-9L9 0L0 9L-9 0Z",
  beacon: "M0-10L9 6H-9Z",
  ais: "M-6-6H6V6H-6Z",
  ship: "M0-9L4.5-2V7H-4.5V-2Z",
  aircraft: "M0-10L2-3L10 2V4L2 2L1.5 6L4 9H-4L-1.5 6L-2 2L-10 4V2L-2-3Z",
  site: "M0-6L5.7-1.9L3.5 4.9H-3.5L-5.7-1.9Z",
  down: "M-7-4L-4-7L0-3L4-7L7-4L3 0L7 4L4 7L0 3L-4 7L-7 4L-3 0Z",
  text: "M0-7L2-2L7 0L2 2L0 7L-2 2L-7 0L-2-2Z",
};

/** These are drawn around a casualty's own shape. */
export const STATES = {
  unanswered:
    "M0-11V-16M0 11V16M-11 0H-16M11 0H16M8-8L11.5-11.5M8 8L11.5 11.5M-8 8L-11.5 11.5M-8-8L-11.5-11.5",
  cancelled: "M-11-11L11 11M-11 11L11-11",
};

export const SYMBOL_BOX = "-17 -17 34 34";
