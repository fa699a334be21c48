// One bench that fills its window, for a plain iframe.

export {};
