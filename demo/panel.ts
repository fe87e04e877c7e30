import type { Crowd } from './agents.js';
import type { Spread } from './spread.js';

export function element<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Always as text, since a message may quote a file. An unchanged one is left alone, so that it is not read out again. */
export function say(id: string, text: string): void {
  if (element(id).textContent !== text) element(id).textContent = text;
}

function whole(value: number): string {
  return Math.round(value).toLocaleString('en-US');
}

export function showStatus(spread: Spread | undefined, crowd: Crowd | undefined): void {
  const { path, isRunning = false, expanded = 0 } = spread ?? {};
  const found =
    path &&
    `Cost ${path.cost.toFixed(2)} in ${whole(path.points.length - 1)} steps, ${whole(expanded)} cells expanded.`;
  const search = isRunning
    ? `Searching: ${whole(expanded)} cells expanded.`
    : (found ?? (spread ? 'There is no path.' : ''));
  element('status').ariaLive = isRunning || crowd ? 'off' : 'polite';
  say(
    'status',
    crowd ? `${search} ${whole(crowd.agents.length)} agents have made ${whole(crowd.plans)} plans.` : search,
  );
}

export function showRates(rates: { ours: number; peer: number } | undefined): void {
  for (const lane of ['ours', 'peer'] as const) {
    say(lane, rates ? whole(rates[lane]) : '…');
    element(`${lane}-bar`).style.width = rates ? `${(100 * rates[lane]) / Math.max(rates.ours, rates.peer)}%` : '0';
  }
  say(
    'verdict',
    `${rates ? `${(rates.ours / rates.peer).toFixed(1)}× the peer, measured` : 'Measured'} live on the same random queries.`,
  );
}
