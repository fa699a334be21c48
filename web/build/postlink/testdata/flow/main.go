// Flow prints the results of each kind of control flow that the rewriting must keep.
package main

import (
	"iter"
	"runtime"
	"slices"
	"sort"
	"strings"
)

func main() {
	println("loops", loops(40))
	println("gotos", gotos(1000, true), gotos(1000, false))
	println("a growing stack", deep(3000))
	println("coroutines", coroutines())
	println("goroutines", goroutines())
	println("the collector", collected())
	println("the library", library())
	for kind := range 7 {
		println("a panic", recovered(kind))
	}
}

// loops has loops with no call in them, nested, and left early.
func loops(n int) (sum int) {
rows:
	for i := range n {
		for j := i; j < n; j++ {
			switch {
			case i*j%37 == 5:
				continue rows
			case i+j == 75:
				break rows
			}
			for k := j; k > 0; k /= 3 {
				sum += i ^ k
			}
		}
	}
	return sum
}

// gotos has a loop with two ways in, inside one with a single way.
//
//go:noinline
func gotos(n int, odd bool) (sum int) {
	for round := range 3 {
		i := round
		if odd {
			goto second
		}
	first:
		sum += i
		i++
	second:
		sum ^= 3 * i
		i += 2
		if i < n {
			goto first
		}
	}
	return sum
}

// deep comes back into a loop of every frame after the stack has moved.
func deep(n int) (sum int) {
	var room [20]int
	for i := range room {
		room[i] = n + i
		if i == n%20 && n > 0 {
			sum += deep(n - 1)
		}
		sum += room[i] % 7
	}
	return sum
}

func coroutines() (sum int) {
	next, stop := iter.Pull(func(yield func(int) bool) {
		for i := 0; ; i++ {
			for j := range i {
				if !yield(i*j + loops(j)) {
					return
				}
			}
		}
	})
	defer stop()
	for range 200 {
		n, _ := next()
		sum += n
	}
	return sum
}

func goroutines() (sum int) {
	numbers := make(chan int)
	for worker := range 4 {
		go func() {
			for i := range 50 {
				runtime.Gosched()
				numbers <- worker * i
			}
		}()
	}
	for range 4 * 50 {
		sum += <-numbers
	}
	return sum
}

type node struct {
	next  *node
	bytes []byte
}

// collected moves pointers while the collector runs, which takes the write barriers.
func collected() (sum int) {
	lists := map[int]*node{}
	for i := range 100_000 {
		lists[i%97] = &node{lists[i%89], make([]byte, i%300)}
		if i%50 == 0 {
			delete(lists, i%89)
		}
	}
	for key := range 97 {
		for n := lists[key]; n != nil; n = n.next {
			sum += len(n.bytes)
		}
	}
	return sum
}

func library() string {
	words := strings.Fields(strings.Repeat("the host sets nStrobe low and the peripheral sets Busy high ", 9))
	sort.Strings(words)
	return strings.ToUpper(strings.Join(slices.Compact(words), ","))
}

// recovered fails each of the compiler's checks.
func recovered(kind int) (message string) {
	for range 2 {
		defer func() { message += "." }()
	}
	defer func() {
		if err, ok := recover().(error); ok {
			message = err.Error()
		}
	}()
	var none *node
	var boxed any = kind
	few := make([]int, kind)
	switch kind {
	case 0:
		return string(none.bytes)
	case 1:
		few[kind]++
	case 2:
		few = few[:kind+1]
	case 3:
		few[0] /= few[1]
	case 4:
		few[0] <<= few[1] - 1
	case 5:
		return boxed.(string)
	}
	return "none"
}
