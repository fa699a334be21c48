package multimeter

// presets is what CONFigure and MEASure? reset.
type presets struct {
	source                                              string
	samples, triggers, delay, bandwidth                 float64
	autoDelay, autozero, autoImpedance, storing, mathOn bool
}

var defaultPresets = presets{source: "IMM", samples: 1, triggers: 1, bandwidth: 20, autoDelay: true, autozero: true, storing: true}

// settings is what *RST resets.
type settings struct {
	presets
	function                          int
	setups                            []setup // By function.
	displayOn                         bool
	displayText                       string
	operation                         string
	offset, dbReference, lower, upper float64
	count, sum, least, most           float64 // Of the AVERage operation.
}

// system is what only a power cut resets.
type system struct {
	beeper, powerOnClear, secured    bool
	dbmOhms, calibrationValue        float64
	code, calibrationText            string
	questionable, questionableEnable int
}

var defaultSystem = system{beeper: true, powerOnClear: true, secured: true, dbmOhms: 600, code: "HP034401"}

func (m *meter) reset() {
	m.abort()
	m.memory, m.opcPending = nil, false
	m.settings = settings{presets: defaultPresets, displayOn: true, operation: "NULL"}
	m.setups = make([]setup, len(functions))
	for f := range m.setups {
		m.setups[f] = defaultSetup
	}
}
