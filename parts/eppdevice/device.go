package eppdevice

import (
	"encoding/binary"
	"strconv"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

// The registers are published in banks, as many to a column as it holds.
const (
	registerCount, bankSize = 256, 8
	addressColumn           = "address"
)

func bankColumn(bank int) string { return "bank" + strconv.Itoa(bank) }

func registersAt(v *part.View) (registers []byte) {
	for bank := range registerCount / bankSize {
		registers = binary.LittleEndian.AppendUint64(registers, v.Value(bankColumn(bank)))
	}
	return registers
}

type device struct {
	peripheral.Station
	registers       [registerCount]byte
	banks           [registerCount / bankSize]*engine.Column
	address         *engine.Column
	answer, release engine.Time
}

func newDevice(env *part.Env) part.Model {
	d := &device{address: env.Column(addressColumn), answer: env.Settings.Time("answer"), release: env.Settings.Time("release")}
	for bank := range d.banks {
		d.banks[bank] = env.Column(bankColumn(bank))
	}
	d.Connect(env, d)
	d.Link.EPPUnasked = env.Settings.Has("modes", "epp")
	return d
}

func (d *device) PowerOn() {
	clear(d.registers[:])
	for _, bank := range d.banks {
		bank.Set(d.Env.Now(), 0)
	}
	d.address.Set(d.Env.Now(), 0)
	d.Station.PowerOn()
}

func (d *device) Act(_ string, powered bool) {
	if powered {
		d.Link.Interrupt()
	}
}

func (d *device) Delays() (answer, release engine.Time) { return d.answer, d.release }

func (d *device) Peek(address bool) byte {
	if address {
		return d.Address
	}
	return d.registers[d.Address]
}

func (d *device) Complete(c peripheral.Cycle) {
	switch now := d.Env.Now(); {
	case c.Address:
		d.Address = c.Byte
		d.address.Set(now, uint64(c.Byte))
		return
	case c.Write:
		bank := d.Address / bankSize
		d.registers[d.Address] = c.Byte
		d.banks[bank].Set(now, binary.LittleEndian.Uint64(d.registers[bank*bankSize:]))
	}
	d.Flow.Note(part.In, part.Slot(c.Byte))
	d.Flow.Note(part.Out, part.Slot(c.Byte))
}
