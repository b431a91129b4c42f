// The module that is meant where nobody names one. Only entry points use it; all else is given a profile.
export { TMCM_1180 as DEFAULT_PROFILE } from './tmcm-1180.js';
