// Shows the notice that both pages have. It stays until the visitor's next action.

import { setText } from './dom.js';

/** Tells the visitor why an action failed or did something unexpected. An empty text hides the notice. */
export function notify(text: string): void {
  setText('notice', text);
}

// These listeners run before the ones that may show a new notice.
for (const type of ['pointerdown', 'keydown', 'input']) addEventListener(type, () => notify(''), { capture: true });
