"""Monitor lines of every kind of APRS report, with some of the fields that each must give."""

_PLAIN = "APRS:!4903.50N/07201.75W"
_MIC_E = 'S32UVT:`(_fn"Oj/'
_OBJECT = "APRS:;THING    *092345z4903.50N\\07201.75W"
_MESSAGE = "APRS::N1CALL   :"
_WIND = {"wind_direction": 220, "wind_speed_kmh": 6.4, "wind_gust_kmh": 8.0}

_POSITIONS = {
    _PLAIN + "-Test /A=001234": {"latitude": 49.058333, "longitude": -72.029167}
    | {"symbol": "/-", "altitude_m": 376.1, "comment": "Test"},
    "APRS:@092345z4903.50S/07201.75E>088/036hi": {"latitude": -49.058333, "course": 88}
    | {"speed_kmh": 66.7, "timestamp": "092345z"},
    "APRS:=4903.  N/07201.75W-": {"longitude": -72.025, "ambiguity": 2},
    "APRS:!4903.50n/07201.75w#": {"latitude": 49.058333, "longitude": -72.029167},
    "APRS:TheNet X1J4 (BFLD)!4903.50N/07201.75Wn": {"type": "position", "symbol": "/n"},
    "APRS:=/5L!!<*e7>7P[": {"latitude": 49.5, "longitude": -72.750004}
    | {"course": 88, "speed_kmh": 67.1},
    "APRS:!/5L!!<*e7OS]S": {"format": "compressed", "altitude_m": 3049.4},
    "APRS:!/5L!!<*e7>{?!": {"range_km": 32.4},
    "APRS:[IO91SX] 35 miles NNW": {"latitude": 51.979167, "longitude": -0.458333},
    "APRS:;LEADER   _092345z4903.50N/07201.75W>": {"type": "object", "name": "LEADER"}
    | {"alive": False, "latitude": 49.058333},
    "APRS:)AID #2!4903.50N/07201.75WA": {"type": "item", "name": "AID #2", "alive": True},
    "APRS:%123/7": {"type": "bearing", "bearing": 123, "bearing_quality": 7},
}
_EXTRAS = {
    _PLAIN + ">.../...Parked": {"course": None, "speed_kmh": None, "comment": "Parked"},
    _PLAIN + ">Car!W98!": {"latitude": 49.058483, "longitude": -72.0293, "comment": "Car"},
    _PLAIN + ">A car!wz#!": {"latitude": 49.058496, "longitude": -72.02917, "datum": "W"},
    _PLAIN + "#PHG5132hi": {"power_w": 25, "antenna_height_m": 6.1, "antenna_gain_db": 3}
    | {"antenna_direction": 90, "range_km": 12.8, "comment": "hi"},
    _PLAIN + "#PHG72604/hi": {"antenna_direction": None, "beacons_an_hour": 4, "comment": "hi"},
    _PLAIN + "#RNG0050": {"range_km": 80.5},
    _PLAIN + "\\DFS2360": {"signal_strength": 2, "antenna_height_m": 24.4, "power_w": None},
    _PLAIN + "\\088/036/270/729": {"course": 88, "bearing": 270, "bearing_hits": 7}
    | {"bearing_range_km": 6.4, "bearing_quality": 9},
    _PLAIN + "r146.940MHz T100 -060 Net": {"frequency_mhz": 146.94, "tone_hz": 100}
    | {"shift_khz": -600, "comment": "146.940MHz T100 -060 Net"},
    _PLAIN + "-Gr<0xfc><0xdf>e": {"comment": "Grüße"},
    _PLAIN + "-Grüße, Ж": {"comment": "Grüße, Ж"},
    _OBJECT + "m{55}": {"signpost": "55", "comment": None},
    _OBJECT + "l630/330{100}": {
        "course": None,
        "area": {"shape": "line down left", "is_filled": False, "colour": 3}
        | {"latitude_offset": 0.6, "longitude_offset": 0.6, "corridor_km": 160.9},
    },
    _OBJECT + "@088/036/HC/150^200/0980>090&030": {
        "storm": {"kind": "hurricane", "wind_speed_kmh": 277.8, "wind_gust_kmh": 370.4}
        | {"pressure_hpa": 980, "hurricane_radius_km": 166.7, "storm_radius_km": 55.6}
    },
}
_MIC_ES = {
    _MIC_E + '"4T}hello': {"latitude": 33.427333, "longitude": -112.129, "course": 251}
    | {"speed_kmh": 37.0, "symbol": "/j", "altitude_m": 61, "state": "returning"}
    | {"comment": "hello", "device": None},
    _MIC_E + ']"4T}hi=<0x0d>': {"device": "Kenwood TM-D710", "altitude_m": 61, "comment": "hi"},
    _MIC_E + "]hi": {"device": "Kenwood TM-D700", "comment": "hi"},
    _MIC_E + ">^": {"device": "Kenwood TH-D74", "comment": None},
    _MIC_E + "`_ <0x0d>": {"device": "Yaesu VX-8", "takes_messages": True, "comment": None},
    _MIC_E + "`Hello_9": {"device": None, "comment": "Hello"},
    _MIC_E + "`Hello": {"device": None, "comment": "Hello"},
    _MIC_E + "a=b_4": {"device": None, "comment": "a=b_4"},
    _MIC_E + '\'"4T}hi|!"#$%&|!w5>!|3': {"device": "Byonics TinyTrak3", "comment": "hi"}
    | {"latitude": 33.42737, "telemetry": {"sequence": 1, "values": [185, 369]}},
    _MIC_E + "'7200007100": {"telemetry": {"values": [114, 0, 0, 113, 0]}},
}
_NMEA = {
    "GPSNV3:$GPRMC,063909,A,3349.4302,N,11700.3721,W,43.022,89.3,291099,13.6,E*52": {
        "latitude": 33.823837,
        "course": 89,
        "speed_kmh": 79.7,
        "timestamp": "063909h",
        "symbol": "3>",
    },
    "GPSMV:$GPGGA,102705,5157.9762,N,00029.3256,W,1,04,2.0,75.7,M,47.6,M,,*62": {
        "longitude": -0.48876,
        "altitude_m": 75.7,
        "symbol": "/>",
    },
    "GPSC12:$GNGLL,2554.459,S,08020.187,E,154027.281,A": {"latitude": -25.90765, "symbol": "/,"},
    "GPS:$GPVTG,318.7,T,,M,35.1,N,65.0,K*69": {"course": 319, "speed_kmh": 65.0},
    "GPS:$GPWPL,4807.038,N,01131.000,E,HOME": {"type": "waypoint", "name": "HOME"},
}
_WEATHER = {
    _PLAIN + "_220/004g005t-07r001p002P003h50b09900wRSW": {
        "type": "position",
        "course": None,
        "weather": _WIND
        | {"temperature_c": -21.7, "rain_hour_mm": 0.3, "rain_24h_mm": 0.5, "rain_today_mm": 0.8}
        | {"humidity_percent": 50, "pressure_hpa": 990.0},
        "comment": "wRSW",
    },
    _PLAIN + "_.../...g...t077b.....h100l020s1.5 hot": {
        "weather": {"temperature_c": 25.0, "humidity_percent": 100}
        | {"luminosity_w_m2": 1020, "snow_24h_mm": 38.1},
        "comment": "hot",
    },
    _PLAIN + "_the club's station": {"weather": None, "comment": "the club's station"},
    "APRS:=/5L!!<*e7_7P[t077": {
        "speed_kmh": None,
        "weather": {"wind_direction": 88, "wind_speed_kmh": 67.1, "temperature_c": 25.0},
    },
    "APRS:_10090556c220s004g005h00": {"type": "weather", "timestamp": "10090556"}
    | {"weather": _WIND | {"humidity_percent": 100}},
    "APRS:$ULTW0031003702CE006927C7000086A00001026E011901CC00000005": {
        "weather": {"wind_gust_kmh": 4.9, "wind_direction": 78, "temperature_c": 22.1}
        | {"rain_total_mm": 26.7, "pressure_hpa": 1018.3, "humidity_percent": 62.2}
        | {"rain_today_mm": 0, "wind_speed_kmh": 0.5}
    },
    "APRS:!!006B0058FFCE--------03E9--------00210514": {
        "weather": {"wind_speed_kmh": 10.7, "wind_direction": 124, "temperature_c": -20.6}
    },
    "APRS:#40B7500820082": {
        "weather": {"wind_direction": 90, "wind_speed_kmh": 11}
        | {"temperature_c": 16.1, "rain_total_mm": 33.0}
    },
}
_TELEMETRY = {
    "APRS:T#005,199,000,255,073,123,01101001 ok": {"type": "telemetry", "comment": "ok"}
    | {"telemetry": {"sequence": 5, "values": [199, 0, 255, 73, 123], "bits": "01101001"}},
    "APRS:T#MIC199,000": {"telemetry": {"values": [199, 0]}},
    "APRS:T#1,-1.5,,3000": {"telemetry": {"sequence": 1, "values": [-1.5, None, 3000]}},
    _PLAIN + '>|ss1122334455!"|': {
        "telemetry": {"sequence": 7544, "values": [1472, 1564, 1656, 1748, 1840]}
        | {"bits": "10000000"}
    },
    _MESSAGE + "PARM.Battery,Btemp": {"type": "message"}
    | {"telemetry": {"names": ["Battery", "Btemp"]}},
    _MESSAGE + "UNIT.v/100,deg.F": {"telemetry": {"units": ["v/100", "deg.F"]}},
    _MESSAGE + "EQNS.0,5.2,0,0,.53,-32": {
        "telemetry": {"equations": [[0, 5.2, 0], [0, 0.53, -32]]}
    },
    _MESSAGE + "BITS.10110000,Balloon": {
        "telemetry": {"bit_sense": "10110000", "project": "Balloon"}
    },
}
_WORDS = {
    _MESSAGE + "Testing{003": {"addressee": "N1CALL", "text": "Testing", "id": "003"},
    _MESSAGE + "Hello{12}AB": {"text": "Hello", "id": "12", "reply_ack": "AB"},
    _MESSAGE + "Hello{12}": {"id": "12", "takes_reply_acks": True, "reply_ack": None},
    _MESSAGE + "ack003": {"type": "ack", "addressee": "N1CALL", "id": "003"},
    _MESSAGE + "rej12}AB": {"type": "rej", "id": "12", "reply_ack": "AB"},
    _MESSAGE + "ack it!": {"type": "message", "text": "ack it!"},
    _MESSAGE + "?APRSP": {"type": "message", "query": "APRSP"},
    "APRS::BLN4WX   :Stand by": {"type": "message", "bulletin": "4", "group": "WX"},
    "APRS:>092345zNet Control<0x0d>": {"type": "status", "text": "Net Control"},
    "APRS:>IO91SX/G Meteors^B7": {"locator": "IO91SX", "symbol": "/G", "text": "Meteors"}
    | {"antenna_direction": 110, "erp_w": 490},
    "APRS:?APRS? 34.02,-117.15,0200": {"type": "query", "query": "APRS"}
    | {"footprint": {"latitude": 34.02, "longitude": -117.15, "radius_km": 321.9}},
    "APRS:<IGATE,MSG_CNT=43": {"capabilities": ["IGATE", "MSG_CNT=43"]},
    "APRS:{Q1qwerty": {"type": "user_defined", "user": "Q", "kind": "1", "text": "qwerty"},
    "APRS:,191146,V": {"type": "test", "text": "191146,V"},
    "APRS:}N1CALL-AB>APRS,TCPIP,N0CALL*::N2CALL   :Hi{1": {
        "type": "third_party",
        "source": "N1CALL-AB",
        "path": ["TCPIP", "N0CALL*"],
        "report": {"type": "message", "addressee": "N2CALL", "text": "Hi", "id": "1"},
    },
}
REPORTS = {
    f"N0CALL>{line}": fields
    for kind in (_POSITIONS, _EXTRAS, _MIC_ES, _NMEA, _WEATHER, _TELEMETRY, _WORDS)
    for line, fields in kind.items()
} | {"N0CALL-11>GPS:$GPGLL,2554.459,N,08020.187,W": {"symbol": "/O"}}
