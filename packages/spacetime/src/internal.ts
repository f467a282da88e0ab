// For Goalpost's own packages. Any release may change it.
export { checkTransientMethod } from './method.js';
