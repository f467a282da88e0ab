// The engine's own functions. The file's name is the import's.
export declare function pow(a: f64, b: f64): f64;
export declare function sin(a: f64): f64;
export declare function cos(a: f64): f64;
export declare function tan(a: f64): f64;
export declare function asin(a: f64): f64;
export declare function acos(a: f64): f64;
export declare function atan(a: f64): f64;
export declare function atan2(a: f64, b: f64): f64;
export declare function sinh(a: f64): f64;
export declare function cosh(a: f64): f64;
export declare function tanh(a: f64): f64;
export declare function exp(a: f64): f64;
export declare function log(a: f64): f64;
