package waveview

import (
	"errors"
	"slices"

	"github.com/strobe/strobe/draw"
)

// ToggleVolts opens the chosen wire's oscilloscope row under it, or closes that row if it is open.
func (v *View) ToggleVolts() error {
	chosen := v.ChosenRow()
	if chosen < 0 || v.Rows[chosen].Volts == nil {
		return errors.New("choose the row of a cable's wire to see its volts")
	}
	open := slices.Index(v.Rows, v.Rows[chosen].Volts)
	if open < 0 {
		v.openVolts(chosen)
		v.chooseRow(chosen)
		return nil
	}
	v.Rows = slices.Delete(v.Rows, open, open+1)
	return v.SetSignals(v.Rows.String())
}

// openVolts puts a row's oscilloscope row under it unless that is shown already, and scrolls to it.
func (v *View) openVolts(row int) {
	volts := v.Rows[row].Volts
	if volts == nil {
		return
	}
	if !slices.Contains(v.Rows, volts) {
		v.Rows = slices.Insert(v.Rows, row+1, volts)
		v.RowList = v.Rows.String()
	}
	v.chooseRow(slices.Index(v.Rows, volts))
}

// ClickName handles a click on the name of the chosen row, where its button toggles the volts.
func (v *View) ClickName(p draw.Point) {
	if v.OnVoltsButton(p) {
		_ = v.ToggleVolts() // Only a row that has volts has the button.
	}
}
