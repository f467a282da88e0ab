export type {
  Answer,
  Axis,
  Bars,
  Chart,
  Field,
  Figure,
  Frame,
  Graph,
  Report,
  Section,
  Series,
  Surface,
  Table,
} from './data.js';
export { figureSvg } from './figure.js';
export { reportHtml } from './page.js';
