// The program of a worker in a browser.

import { serve } from './serve.js';

const handle = serve((reply, transfer) => self.postMessage(reply, { transfer }));
self.onmessage = ({ data }) => handle(data);
