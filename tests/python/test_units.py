"""Every unit of the library has the size and the dimension that SciPy's constants give it."""
import math
import re

from scipy import constants as c

import camc

# By the SI unit that they measure in. Names on one key are the same unit.
SIZES: dict[str, dict[str, float]] = {
    "m/m": {"% percent": 0.01, "ppm": 1e-6},
    "m": {"km км": c.kilo, "m м": 1, "dm дм": c.deci, "cm см": c.centi, "mm мм": c.milli, "µm um мкм": c.micron,
          "nm нм": c.nano, "in inch дюйм": c.inch, "thou mil": c.mil, "µin uin": c.micro * c.inch,
          "ft": c.foot, "yd": c.yard, "mi": c.mile},
    "m^3": {"L l л": c.liter, "mL ml мл": c.milli * c.liter, "gal": c.gallon_US},
    "m^3/s": {"gpm": c.gallon_US / c.minute, "cfm": c.foot**3 / c.minute},
    "m^2/s": {"cSt": c.centi * c.centi**2},
    "kg/m/s": {"cP": c.centi * c.gram / c.centi},
    "kg": {"t т": c.metric_ton, "kg кг": 1, "g г": c.gram, "mg мг": c.milli * c.gram, "µg": c.micro * c.gram,
           "lb lbm": c.pound, "oz": c.ounce, "slug": c.slug},
    "s": {"s с": 1, "ms мс": c.milli, "µs us мкс": c.micro, "ns": c.nano, "min хв мин": c.minute, "h ч": c.hour,
          "day доба сут": c.day, "week": c.week, "year рік": c.Julian_year},
    "rad": {"rad рад": 1, "mrad мрад": c.milli, "µrad": c.micro, "rev об": math.tau, "deg ° град": c.degree,
            "arcmin": c.arcmin, "arcsec": c.arcsec},
    "m/s": {"mph": c.mph, "fpm": c.foot / c.minute},
    "rad/s": {"rpm": math.tau / c.minute, "rps": math.tau},
    "s^-1": {"Hz Гц": 1, "kHz кГц": c.kilo, "MHz": c.mega},
    "kg*m/s^2": {"N Н": 1, "µN uN": c.micro, "mN мН": c.milli, "cN сН": c.centi, "daN даН": c.deka, "kN кН": c.kilo,
                 "MN МН": c.mega, "gf гс": c.milli * c.kgf, "kgf кгс": c.kgf, "tf тс": c.kilo * c.kgf, "lbf": c.lbf,
                 "ozf": c.ounce * c.g, "kip": c.kilo * c.lbf},
    "kg/m/s^2": {"Pa Па": 1, "mPa": c.milli, "hPa mbar": c.hecto, "kPa кПа": c.kilo, "MPa МПа": c.mega,
                 "GPa ГПа": c.giga, "bar бар": c.bar, "atm": c.atm, "psi": c.psi, "ksi": c.kilo * c.psi,
                 "Msi": c.mega * c.psi, "mmHg": 13595.1 * c.g * c.milli},
    "kg*m^2/s^2": {"J Nm Дж Нм": 1, "µJ": c.micro, "mJ Nmm mNm мДж Нмм": c.milli, "Ncm": c.centi, "daNm": c.deka,
                   "kJ kNm кДж кНм": c.kilo, "MJ": c.mega, "Wh": c.hour, "kWh": c.kilo * c.hour, "BTU Btu": c.Btu_IT},
    "kg*m^2/s^3": {"W Вт": 1, "mW": c.milli, "kW кВт": c.kilo, "MW МВт": c.mega, "hp": c.hp, "PS": 735.49875},
    "K": {"K К": 1, "°R degR": c.degree_Fahrenheit},
    "A": {"A А": 1, "µA": c.micro, "mA мА": c.milli, "kA": c.kilo},
    "kg*m^2/s^3/A": {"V В": 1, "µV": c.micro, "mV мВ": c.milli, "kV": c.kilo},
    "kg*m^2/s^3/A^2": {"ohm Ω Ом": 1, "kΩ": c.kilo},
}
SCALES = {"°C": "Celsius", "°С": "Celsius", "degC": "Celsius", "°F": "Fahrenheit", "degF": "Fahrenheit"}
UNITS = [(name, si, size) for si, sizes in SIZES.items() for names, size in sizes.items() for name in names.split()]


class Units(camc.TestCase):
    def test_sizes_and_dimensions(self) -> None:
        solution = self.solved("".join(f"u{i}: Number = 1 {name} / 1 {si}\n" for i, (name, si, _) in enumerate(UNITS)))
        for i, (name, _, size) in enumerate(UNITS):
            with self.subTest(name):
                self.assertClose(solution.si(f"u{i}"), size, 1e-14)

    def test_scales_alone_and_in_compounds(self) -> None:
        for name, scale in SCALES.items():
            with self.subTest(name):
                solution = self.solved(f"a = -17.5 {name}; b = [0, 451] {name}; c = 1 {name}/s")
                for got, reading in zip([solution.si("a"), *solution.si("b")], [-17.5, 0, 451], strict=True):
                    self.assertClose(got, c.convert_temperature(reading, scale, "Kelvin"), 1e-14)
                self.assertEqual((solution.values["a"]["value"], solution.values["b"]["value"]), (-17.5, [0, 451]))
                self.assertClose(solution.si("c"), 1 if scale == "Celsius" else c.degree_Fahrenheit, 1e-14)

    def test_none_is_left_out(self) -> None:
        declared = re.findall(r"^unit ([^\s:]+)", (camc.ROOT / "stdlib/core/units.cam").read_text(), re.MULTILINE)
        self.assertCountEqual(declared, [name for name, _, _ in UNITS] + list(SCALES))
