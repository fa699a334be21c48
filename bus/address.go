package bus

import "fmt"

// Address is where a device is on a bus whose devices have addresses.
type Address struct {
	Primary   int
	Secondary int // Or [NoSecondary].
}

// NoSecondary is the secondary address of a device that has none.
const NoSecondary = -1

func (a Address) String() string {
	if a.Secondary == NoSecondary {
		return fmt.Sprint(a.Primary)
	}
	return fmt.Sprintf("%d.%d", a.Primary, a.Secondary)
}
