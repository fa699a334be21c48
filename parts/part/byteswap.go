package part

// ParamByteSwap names the setting of a chip that can take the high byte of a word first. Following a byte heeds it.
const ParamByteSwap = "byteswap"
