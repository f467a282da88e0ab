import type { Span } from '../inputs/conditional.js';
import type { Distribution } from '../inputs/distribution.js';
import { Surrogate } from './surrogate.js';

/** Of a uniform range that arose by halving another. */
function spanOf(part: Distribution, whole: Distribution): Span {
  if (!('uniform' in part && 'uniform' in whole)) throw new RangeError('Only uniform inputs can be joined');
  const [[low, high], [least, most]] = [part.uniform, whole.uniform];
  const width = 2 ** Math.round(Math.log2((high - low) / (most - least)));
  const place = Math.round((low - least) / (most - least) / width);
  return [place * width, (place + 1) * width];
}

/** One surrogate from several of a single piece, whose uniform inputs cover these ones in boxes that arose by halving. */
export function joinSurrogates(inputs: readonly Distribution[], parts: readonly Surrogate[]): Surrogate {
  const pieces = parts.map(({ inputs: own, pieces: [piece, ...others] }) => {
    if (others.length > 0) throw new RangeError('A surrogate that has several pieces cannot be joined to others');
    return parts.length === 1 ? piece : { ...piece, spans: own.map((part, k) => spanOf(part, inputs[k])) };
  });
  return Surrogate.of(inputs, pieces);
}
