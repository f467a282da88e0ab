import { partStart } from './access';

const PAGE_BITS = 12;

/** Writes to one page after another, so that the system provides them, until the number at `stop` is set. */
export function touch(part: u32, _thread: u32, parts: u32, start: usize, bytes: u32, stop: usize): void {
  const end = partStart(part + 1, parts, bytes >> PAGE_BITS);
  for (let page = partStart(part, parts, bytes >> PAGE_BITS); page < end && !atomic.load<u32>(stop); page++)
    store<u8>(start + (page << PAGE_BITS), 0);
}
