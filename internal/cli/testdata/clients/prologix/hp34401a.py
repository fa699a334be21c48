"""Tries PyMeasure's HP 34401A driver on the meter at address 22. Prints what goes wrong, and then the count of calls."""

import sys
import warnings

from pymeasure.adapters import PrologixAdapter
from pymeasure.instruments.hp import HP34401A

warnings.simplefilter("ignore")
adapter = PrologixAdapter(f"TCPIP::127.0.0.1::{sys.argv[1]}::SOCKET", 22, visa_library="@py",
                          read_termination="\n", write_termination="\n")
meter = HP34401A(adapter)
calls = 0


def expect(**values: object) -> None:
    global calls
    for name, want in values.items():
        calls += 1
        if (got := getattr(meter, name)) != want:
            print(f"{name} is {got!r}, not {want!r}")


def assign(**values: object) -> None:
    for name, value in values.items():
        setattr(meter, name, value)
        expect(**{name: value})


expect(voltage_ac=0.5, current_dc=0.005, current_ac=0.25, resistance=1000, resistance_4w=1000)
for function in HP34401A.FUNCTIONS:
    assign(function_=function)
assign(function_="FREQ", gate_time=1, range_=10)
meter.reset()
meter.clear()
assign(range_=100, autorange=False, resolution=0.001, nplc=100, detector_bandwidth=200, autozero_enabled=True,
       auto_input_impedance_enabled=True, trigger_source="IMM", trigger_delay=0.001, trigger_auto_delay_enabled=True,
       sample_count=2, trigger_count=2, display_enabled=False, displayed_text="HELLO", beeper_enabled=False)
meter.trigger_single_autozero()
meter.beep()
meter.remote_control_enabled = meter.remote_lock_enabled = True
meter.init_trigger()
expect(stored_reading=[1.5] * 4, stored_readings_count=4, reading=[1.5] * 4, autozero_enabled=False, complete="1",
       terminals_used="FRONT", scpi_version=1991.0, self_test_result=0, id="Strobe,Multimeter,0,1.0", status="0", options="0")
print(calls, meter.check_errors())
