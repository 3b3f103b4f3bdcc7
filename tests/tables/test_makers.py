"""Whole files, laid out as their makers write them. The numbers are made up."""

import numpy as np
import pytest
from support import notes_of

import thermorefit

JANAF = """Metal (M)\tM1(cr,l)
T(K)\tCp\tS\t-[G-H(Tr)]/T\tH-H(Tr)\tdelta-f H\tdelta-f G\tlog Kf
0\t0.\t0.\tINFINITE\t-4.500\t0.\t0.\tINFINITE
100\t\t\t\t\t\t\t
300\t24.000\t28.000\t27.900\t0.045\t0.\t0.\t0.
600\t27.000\t46.000\t33.000\t7.700\t0.\t0.\t0.
933.450\t33.000\t59.000\t40.000\t17.900\tCRYSTAL <--> LIQUID
933.450\t31.000\t71.000\t40.000\t28.600\tTRANSITION
1000\t31.000\t73.000\t42.000\t30.800\t1.500 2.500 0.131
1100\t31.000\t76.000\t45.000\t33.900\t-1.600\t-2.600\t0.123
2790.812\t31.000\t105.000\t74.000\t87.600\tFUGACITY = 1 bar
"""
PPMS = """[Header]
; Heat Capacity Data File
TITLE,sample 3, second run
FILEOPENTIME,3745741634.97,09/12/2018,11:47 AM
INFO,10.2,MASS:Sample Mass (mg)
DATATYPE,COMMENT,2
STARTUPAXIS,X,8
[Data]
Time Stamp (Seconds),Comment (),System Status (Code),Sample Temp (Kelvin),Temp Rise (Kelvin),\
Samp HC (µJ/mole-K),Samp HC Err (µJ/mole-K),Debye Temp (Kelvin)
100.5,CALFILE: C:\\QdDynacool\\Puck 12.cal,,,,,,
200.5,,4369,4.0,0.08,7.2,0.01,
230.5,Error: Fit failed, retrying,,,,,,
260.5,,4369,3.0,0.06,3.3,0.01,
320.5,Warning: poor coupling,4369,2.0,0.04,1.2,0.01,
380.5,,4369,1.0,0.02,0.3,0.01,
390.5,Measurement complete
"""
VSM = """[Header]
BYAPP,VSM,2.0,1.0
[Data]
Comment,Time Stamp (sec),Temperature (K),Magnetic Field (Oe),Moment (emu),M. Std. Err. (emu)
Sample centered,3745741630.0,,,,
,3745741634.9,10.0,1000.0,6.8e-6,1e-8
,3745741651.3,20.0,1000.0,3.4e-6,1e-8
"""
WEBBOOK = """Temperature (C)\tPressure (psia)\tDensity (l, lbm/ft3)\tCp (l, Btu/lb-mole*R)\t\
Viscosity (l, uPa*s)\tDensity (v, lbm/ft3)\tCp (v, J/mol*K)\tEntropy (l+v, J/g*K)
10.000\t0.17814\t62.415\t18.170\t1305.9\t0.00058727\t34.000\t0.15
20.000\t0.33929\t62.313\t17.996\t1001.6\t0.0010809\t34.300\t0.30
373.95\t3200.1\t20.102\tinfinite\tundefined\t20.102\tinfinite\t4.41
"""


@pytest.mark.parametrize("sign", ["\t", ","])
def test_janaf(read, sign):
    table = read(JANAF.replace("\t", sign))
    assert table.column("T").values.tolist() == [0, 100, 300, 600, 1000, 1100]
    assert [table.header(name).unit for name in ("Cp", "H-H(Tr)")] == ["J/(K mol)", "kJ/mol"]
    (note,) = map(str, table.notes_on(["T", "Cp"]))
    assert "lines 7, 8, 11: the rows that mark a transition ('CRYSTAL <--> LIQUID'" in note
    assert len(read(JANAF.replace("\t", sign), keep_rows=True)) == 9


def test_janafs_cells_that_have_run_together_are_not_trusted(read):
    table = read(JANAF)
    np.testing.assert_equal(table.column("delta-f H").values[-2:], [np.nan, -1.6])
    assert "line 9: delta-f H was read as empty" in table.notes_on(["delta-f H"])[1]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_ppms_heat_capacity(tmp_path, encoding):
    (path := tmp_path / "hc.dat").write_bytes(PPMS.replace("\n", "\r\n").encode(encoding))
    columns = {"x": "Sample Temp", "y": "Samp HC", "sigma": "Samp HC Err"}
    result = thermorefit.fit("expr", path, expr="g*x + b*x^3", **columns).to_dict()
    assert [result["parameters"][k]["value"] for k in "gb"] == pytest.approx([0.2, 0.1], rel=1e-6)
    assert (result["n_points"], result["y"]["unit"]) == (4, "uJ/(mol K)")
    warnings = " ".join(result["warnings"])
    assert "lines 10, 12, 16: passed over, as a comment" in warnings
    assert "line 14: the comment reports a fault ('Warning: poor coupling')" in warnings


def test_ppms_with_its_comments_first(read):
    table = read(VSM)
    assert table.column("Temperature").values.tolist() == [10, 20]
    assert "line 5: passed over, as a comment" in notes_of(table)[0]


def test_webbook(read):
    table = read(WEBBOOK)
    assert (notes_of(table), table.header("Temperature").unit) == ((), "degC")
    # NIST SP 811: a lb/ft³ is 16.01846 kg/m³, and a Btu/(lb °R) is 4.184 to 4.1868 J/(g K).
    liquid = table.column("Density (l)").in_unit("kg/m^3")
    assert liquid.values[0] == pytest.approx(62.415 * 16.01846)
    Cp = table.column("Cp (l, Btu/lb-mole*R)").in_unit("J/(mol K)").values
    assert (Cp[0], np.isnan(Cp[2])) == (pytest.approx(18.17 * 4.185, rel=5e-4), True)
    assert table.find("Viscosity") == "Viscosity (l)"
    assert table.header("Entropy").unit
    with pytest.raises(thermorefit.InputError, match=r"Choose 'Density \(l\)' or 'Density \(v\)'"):
        table.column("Density")
