"""The names of numbers, from IEC 62106 and NRSC-4, spelt as redsea spells them."""


def _numbered(listing: str, base: int = 10) -> dict[int, str]:
    entries = (entry.split(" ", 1) for entry in listing.split(", "))
    return {int(number, base): name for number, name in entries}


RDS_PROGRAMME_TYPES = _numbered(
    "0 No PTY, 1 News, 2 Current affairs, 3 Information, 4 Sport, 5 Education, 6 Drama, "
    "7 Culture, 8 Science, 9 Varied, 10 Pop music, 11 Rock music, 12 Easy listening, "
    "13 Light classical, 14 Serious classical, 15 Other music, 16 Weather, 17 Finance, "
    "18 Children's programmes, 19 Social affairs, 20 Religion, 21 Phone-in, 22 Travel, "
    "23 Leisure, 24 Jazz music, 25 Country music, 26 National music, 27 Oldies music, "
    "28 Folk music, 29 Documentary, 30 Alarm test, 31 Alarm"
)
RBDS_PROGRAMME_TYPES = _numbered(
    "0 No PTY, 1 News, 2 Information, 3 Sports, 4 Talk, 5 Rock, 6 Classic rock, 7 Adult hits, "
    "8 Soft rock, 9 Top 40, 10 Country, 11 Oldies, 12 Soft, 13 Nostalgia, 14 Jazz, 15 Classical, "
    "16 Rhythm and blues, 17 Soft rhythm and blues, 18 Language, 19 Religious music, "
    "20 Religious talk, 21 Personality, 22 Public, 23 College, 24 Spanish talk, 25 Spanish music, "
    "26 Hip hop, 29 Weather, 30 Emergency test, 31 Emergency"
)
TAG_CLASSES = _numbered(
    "1 item.title, 2 item.album, 3 item.tracknumber, 4 item.artist, 5 item.composition, "
    "6 item.movement, 7 item.conductor, 8 item.composer, 9 item.band, 10 item.comment, "
    "11 item.genre, 12 info.news, 13 info.news.local, 14 info.stockmarket, 15 info.sport, "
    "16 info.lottery, 17 info.horoscope, 18 info.daily_diversion, 19 info.health, 20 info.event, "
    "21 info.scene, 22 info.cinema, 23 info.tv, 24 info.date_time, 25 info.weather, "
    "26 info.traffic, 27 info.alarm, 28 info.advertisement, 29 info.url, 30 info.other, "
    "31 stationname.short, 32 stationname.long, 33 programme.now, 34 programme.next, "
    "35 programme.part, 36 programme.host, 37 programme.editorial_staff, 38 programme.frequency, "
    "39 programme.homepage, 40 programme.subchannel, 41 phone.hotline, 42 phone.studio, "
    "43 phone.other, 44 sms.studio, 45 sms.other, 46 email.hotline, 47 email.studio, "
    "48 email.other, 49 mms.other, 50 chat, 51 chat.centre, 52 vote.question, 53 vote.centre, "
    "59 place, 60 appointment, 61 identifier, 62 purchase, 63 get_data"
)
LANGUAGES = _numbered(
    "00 Unknown, 01 Albanian, 02 Breton, 03 Catalan, 04 Croatian, 05 Welsh, 06 Czech, 07 Danish, "
    "08 German, 09 English, 0A Spanish, 0B Esperanto, 0C Estonian, 0D Basque, 0E Faroese, "
    "0F French, 10 Frisian, 11 Irish, 12 Gaelic, 13 Galician, 14 Icelandic, 15 Italian, "
    "16 Lappish, 17 Latin, 18 Latvian, 19 Luxembourgian, 1A Lithuanian, 1B Hungarian, 1C Maltese, "
    "1D Dutch, 1E Norwegian, 1F Occitan, 20 Polish, 21 Portuguese, 22 Romanian, 23 Romansh, "
    "24 Serbian, 25 Slovak, 26 Slovene, 27 Finnish, 28 Swedish, 29 Turkish, 2A Flemish, "
    "2B Walloon, 40 Background, 45 Zulu, 46 Vietnamese, 47 Uzbek, 48 Urdu, 49 Ukrainian, 4A Thai, "
    "4B Telugu, 4C Tatar, 4D Tamil, 4E Tadzhik, 4F Swahili, 50 SrananTongo, 51 Somali, "
    "52 Sinhalese, 53 Shona, 54 Serbo-Croat, 55 Ruthenian, 56 Russian, 57 Quechua, 58 Pushtu, "
    "59 Punjabi, 5A Persian, 5B Papamiento, 5C Oriya, 5D Nepali, 5E Ndebele, 5F Marathi, "
    "60 Moldovian, 61 Malaysian, 62 Malagasay, 63 Macedonian, 64 Laotian, 65 Korean, 66 Khmer, "
    "67 Kazakh, 68 Kannada, 69 Japanese, 6A Indonesian, 6B Hindi, 6C Hebrew, 6D Hausa, 6E Gurani, "
    "6F Gujurati, 70 Greek, 71 Georgian, 72 Fulani, 73 Dari, 74 Churash, 75 Chinese, 76 Burmese, "
    "77 Bulgarian, 78 Bengali, 79 Belorussian, 7A Bambora, 7B Azerbaijan, 7C Assamese, "
    "7D Armenian, 7E Arabic, 7F Amharic",
    base=16,
)
_SHORT_CALL_SIGNS = _numbered(
    "9950 KEX, 9951 KFH, 9952 KFI, 9953 KGA, 9954 KGO, 9955 KGU, 9956 KGW, 9957 KGY, 9958 KID, "
    "9959 KIT, 995A KJR, 995B KLO, 995C KLZ, 995D KMA, 995E KMJ, 995F KNX, 9960 KOA, 9964 KQV, "
    "9965 KSL, 9966 KUJ, 9967 KVI, 9968 KWG, 996B KYW, 996D WBZ, 996E WDZ, 996F WEW, 9971 WGL, "
    "9972 WGN, 9973 WGR, 9975 WHA, 9976 WHB, 9977 WHK, 9978 WHO, 997A WIP, 997B WJR, 997C WKY, "
    "997D WLS, 997E WLW, 9981 WOC, 9983 WOL, 9984 WOR, 9988 WWJ, 9989 WWL, 9990 KDB, 9991 KGB, "
    "9992 KOY, 9993 KPQ, 9994 KSD, 9995 KUT, 9996 KXL, 9997 KXO, 9999 WBT, 999A WGH, 999B WGY, "
    "999C WHP, 999D WIL, 999E WMC, 999F WMT, 99A0 WOI, 99A1 WOW, 99A2 WRR, 99A3 WSB, 99A4 WSM, "
    "99A5 KBW, 99A6 KCY, 99A7 KDF, 99AA KHQ, 99AB KOB, 99B3 WIS, 99B4 WJW, 99B5 WJZ, 99B9 WRC",
    base=16,
)
# For each extended country code, by the PI's first digit from 1 to F.
_COUNTRIES = {
    0xA0: "us us us us us us us us us us us -- us us --",
    0xA1: "-- -- -- -- -- -- -- -- -- -- ca ca ca ca gl",
    0xA2: "ai ag ec fk bb bz ky cr cu ar br bm an gp bs",
    0xA3: "bo co jm mq gf py ni -- pa dm do cl gd tc gy",
    0xA4: "gt hn aw -- ms tt pe sr uy kn lc sv ht ve --",
    0xA5: "-- -- -- -- -- -- -- -- -- -- mx vc mx mx mx",
    0xA6: "-- -- -- -- -- -- -- -- -- -- -- -- -- -- pm",
    0xD0: "cm cf dj mg ml ao gq ga gn za bf cg tg bj mw",
    0xD1: "na lr gh mr st cv sn gm bi -- bw km tz et ng",
    0xD2: "sl zw mz ug sz ke so ne td gw zr ci tz zm --",
    0xD3: "-- -- eh -- rw ls -- sc -- mu -- sd -- -- --",
    0xE0: "de dz ad il it be ru ps al at hu mt de -- eg",
    0xE1: "gr cy sm ch jo fi lu bg dk gi iq gb ly ro fr",
    0xE2: "ma cz pl va sk sy tn -- li is mc lt rs es no",
    0xE3: "me ie tr mk -- -- -- nl lv lb az hr kz se by",
    0xE4: "md ee kg -- -- ua ks pt si am -- ge -- -- ba",
    0xF0: "au au au au au au au au sa af mm cn kp bh my",
    0xF1: "ki bt bd pk fj om nr ir nz sb bn lk tw kr hk",
    0xF2: "kw qa kh ws in mo vn ph jp sg mv id ae np vu",
    0xF3: "la th to -- -- -- -- -- pg -- ye -- -- fm mn",
}
_FIRST_K, _FIRST_W, _AFTER_W = 0x1000, 0x54A8, 0x9950


def country(ecc: int, pi: int) -> str | None:
    if ecc not in _COUNTRIES:
        return None
    code = ["--", *_COUNTRIES[ecc].split()][pi >> 12]
    return None if code == "--" else code


def call_sign(pi: int) -> str | None:
    """Of a station in the United States. Codes with a zero in them are sent in another form."""
    if 0xAFA0 <= pi <= 0xAFA9:
        pi = (pi & 0xF) << 12
    elif pi >> 8 == 0xAF:
        pi = (pi & 0xFF) << 8
    elif pi >> 12 == 0xA:
        pi = (pi & 0xF00) << 4 | pi & 0xFF
    if not _FIRST_K <= pi < _AFTER_W:
        return _SHORT_CALL_SIGNS.get(pi)
    first, number = ("K", pi - _FIRST_K) if pi < _FIRST_W else ("W", pi - _FIRST_W)
    return first + "".join(chr(ord("A") + number // 26**place % 26) for place in (2, 1, 0))
