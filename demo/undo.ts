// Lets the visitor take back edits on either page, with the Undo button or with Ctrl + Z.

import { element } from './dom.js';
import { notify } from './notice.js';

/** Each state holds a whole map, of up to 4 MB, so only this many are kept. */
const MAX_STATES = 32;

/** A copy of what the visitor can edit: a number for each cell, and details that JSON can hold. */
export interface State<Details> {
  cells: Float32Array;
  details: Details;
}

function isSame<Details>(a: State<Details>, b: State<Details> | undefined): boolean {
  if (a.cells.length !== b?.cells.length || JSON.stringify(a.details) !== JSON.stringify(b.details)) return false;
  return a.cells.every((value, cell) => value === b.cells[cell]);
}

/** Saves the state before every action of the visitor, so that the code that edits need not know of undoing. */
export function enableUndo<Details>(save: () => State<Details>, restore: (state: State<Details>) => void): void {
  const states: State<Details>[] = [];

  function remember(): void {
    const state = save();
    if (!isSame(state, states.at(-1))) states.push(state);
    if (states.length > MAX_STATES) states.shift();
  }

  function undo(): void {
    remember();
    if (states.length === 1) return notify('There is nothing to undo.');
    states.pop();
    restore(states[states.length - 1]);
  }

  function onKeyDown({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): void {
    // All that is drawn while Shift is held is one stroke.
    if (shiftKey && key !== 'Shift') return;
    if ((ctrlKey || metaKey) && key.toLowerCase() === 'z') undo();
    else remember();
  }

  for (const type of ['pointerdown', 'click', 'input', 'drop']) addEventListener(type, remember, { capture: true });
  addEventListener('keydown', onKeyDown, { capture: true });
  element('undo').addEventListener('click', undo);
}
