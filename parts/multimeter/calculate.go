package multimeter

import (
	"math"
	"strings"
)

// The questionable data register.
const (
	voltageOverload = 0x0001
	currentOverload = 0x0002
	ohmsOverload    = 0x0200
	belowLimit      = 0x0800
	aboveLimit      = 0x1000
)

func overloadBit(unit string) int {
	switch unit {
	case "A", "AAC":
		return currentOverload
	case "OHM":
		return ohmsOverload
	}
	return voltageOverload
}

// calculate applies the math operation to a reading, and notes what is questionable about it.
func (m *meter) calculate(v float64) float64 {
	const milliwatt = 1e-3
	if v == overload {
		m.questionable |= overloadBit(functions[m.function].unit)
		return v
	}
	if !m.mathOn {
		return v
	}
	dbm := max(10*math.Log10(v*v/m.dbmOhms/milliwatt), -overload)
	switch m.operation {
	case "NULL":
		return v - m.offset
	case "DBM":
		return dbm
	case "DB":
		return dbm - m.dbReference
	case "LIM":
		if v < m.lower {
			m.questionable |= belowLimit
		}
		if v > m.upper {
			m.questionable |= aboveLimit
		}
	case "AVER":
		if m.count == 0 {
			m.least, m.most = v, v
		}
		m.count++
		m.sum += v
		m.least, m.most = min(m.least, v), max(m.most, v)
	}
	return v
}

// setMath starts the statistics afresh. Decibels are for volts alone, and continuity and diodes have no math.
func (m *meter) setMath(operation string, on bool) {
	isVolts := m.function == dcVolts || m.function == acVolts
	hasNoMath := len(functions[m.function].ranges) == 1
	lacksDecibels := strings.HasPrefix(operation, "DB") && !isVolts
	if on && (hasNoMath || lacksDecibels) {
		m.fail(errConflict)
		on = false
	}
	m.operation, m.mathOn = operation, on
	if on {
		m.count, m.sum, m.least, m.most = 0, 0, 0, 0
	}
}
