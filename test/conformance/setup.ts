import { buildDtc } from '../support/kernel';

export default buildDtc;
