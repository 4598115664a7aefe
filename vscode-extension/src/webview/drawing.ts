/** Draws each class as a column of terms, with an arc for each equation between two of them. */

import type { Classes, Step } from "../protocol";
import { count, element, type Child } from "./dom";
import { classesWith, clusters, inLanes, type Cluster, type Edge } from "./graph";

// Lengths are in pixels, for the 12-pixel monospace font that panel.css gives the drawing.
const CHARACTER = 7.3;
const PADDING = 10;
const TERM_HEIGHT = 22;
const ROW = 34;
const LANE_GAP = 10;
const TERM_CHARACTERS = 26;
const LABEL_CHARACTERS = 12;

export function drawing(context: Classes, proof: readonly Step[]): Child[] {
  const drawn = clusters(context, proof);
  const omitted = classesWith(context, proof).length - drawn.length;
  const showsProof = drawn.some(({ edges }) => edges.some((edge) => edge.inProof));
  return [
    element("div", "drawing", ...drawn.map(picture)),
    showsProof && element("p", "note", "The proof takes the coloured arcs."),
    omitted > 0 && element("p", "note", `Classes not drawn: ${count(omitted)}.`),
  ];
}

function picture({ terms, edges, omitted }: Cluster): SVGElement {
  const rest = omitted > 0 ? [`${count(omitted)} more`] : [];
  const rows = [...terms, ...rest];
  const termWidth = widthOf(rows, TERM_CHARACTERS) + 2 * PADDING;
  const termsEnd = PADDING + termWidth;

  let width = termsEnd;
  const arcs = inLanes(edges).flatMap((lane) => {
    const laneWidth =
      widthOf(
        lane.map(({ label }) => label),
        LABEL_CHARACTERS,
      ) + LANE_GAP;
    const turn = width + LANE_GAP + laneWidth / 2;
    width += LANE_GAP + laneWidth;
    return lane.map((edge) => arc(edge, termsEnd, turn));
  });
  width += PADDING;
  const height = middleOf(rows.length - 1) + TERM_HEIGHT / 2 + PADDING;

  const boxes = rows.map((text, row) => {
    const y = middleOf(row);
    return shape(
      "g",
      { class: row < terms.length ? "term" : "rest" },
      shape("rect", {
        x: PADDING,
        y: y - TERM_HEIGHT / 2,
        width: termWidth,
        height: TERM_HEIGHT,
        rx: 5,
      }),
      caption(text, TERM_CHARACTERS, PADDING + termWidth / 2, y),
    );
  });
  const description = `Equal terms: ${rows.map((text) => clip(text, TERM_CHARACTERS)).join(", ")}`;
  return shape(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": description },
    ...arcs.toReversed(),
    ...boxes,
  );
}

/** An arc leaves the terms at `x`, and turns at `turn`, where its label interrupts it. */
function arc(
  { from, to, label, isHypothesis, inProof }: Edge,
  x: number,
  turn: number,
): SVGElement {
  const [top, bottom, radius] = [middleOf(from) + 3, middleOf(to) - 3, 7];
  const middle = (top + bottom) / 2;
  const gap = 7;
  const d = [
    `M ${x} ${top} H ${turn - radius} q ${radius} 0 ${radius} ${radius} V ${middle - gap}`,
    `M ${x} ${bottom} H ${turn - radius} q ${radius} 0 ${radius} ${-radius} V ${middle + gap}`,
  ].join(" ");
  const classes = ["edge", isHypothesis ? "given" : "derived", inProof ? "used" : "unused"];
  return shape(
    "g",
    { class: classes.join(" ") },
    shape("path", { d }),
    caption(label, LABEL_CHARACTERS, turn, middle),
  );
}

function caption(text: string, limit: number, x: number, y: number): SVGElement {
  return shape("text", { x, y }, clip(text, limit), shape("title", {}, clip(text, 1000)));
}

function middleOf(row: number): number {
  return PADDING + TERM_HEIGHT / 2 + row * ROW;
}

function widthOf(texts: string[], limit: number): number {
  return Math.ceil(
    CHARACTER * Math.max(...texts.map((text) => Array.from(clip(text, limit)).length)),
  );
}

function clip(text: string, limit: number): string {
  const characters = Array.from(text.slice(0, 2 * limit + 1));
  return characters.length <= limit ? text : `${characters.slice(0, limit - 1).join("")}…`;
}

function shape(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}
