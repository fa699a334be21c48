// The <strobe-bench> element.

export {};
