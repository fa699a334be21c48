package sandbox

import (
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// commonInts holds the integers from 0 up. In WebAssembly, Starlark allocates each integer that it makes.
var commonInts = func() (values [1 << 11]starlark.Value) {
	for i := range values {
		values[i] = starlark.MakeInt(i)
	}
	return values
}()

// Int makes an integer, with no allocation if it is a common one.
func Int(n int64) starlark.Value {
	if n >= 0 && n < int64(len(commonInts)) {
		return commonInts[n]
	}
	return starlark.MakeInt64(n)
}

// smallArithmetic is a short cut for the sum or product of two integers of 32 bits, which needs no check. It returns nil
// for any other operation.
func smallArithmetic(op syntax.Token, x, y starlark.Value) starlark.Value {
	a, aIsSmall := smallInt(x)
	b, bIsSmall := smallInt(y)
	switch {
	case !aIsSmall || !bIsSmall:
	case op == syntax.PLUS:
		return Int(a + b)
	case op == syntax.STAR:
		return Int(a * b)
	}
	return nil
}

func smallInt(v starlark.Value) (n int64, ok bool) {
	i, ok := v.(starlark.Int)
	if !ok {
		return 0, false
	}
	n, ok = i.Int64()
	return n, ok && n == int64(int32(n))
}
