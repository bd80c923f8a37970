"""The reserved words of CPLEX LP format."""

# What a name may mean: up to UNSUPPORTED, the section that it opens.
MAXIMIZE, MINIMIZE, ROWS, BOUNDS, GENERAL, BINARY, SEMI, END, SOS, UNSUPPORTED = range(1, 11)
FREE, INFINITY, NOT_A_NUMBER = range(11, 14)

KEYWORDS = {
    word: section
    for section, words in {
        MAXIMIZE: "maximize,maximise,maximum,max",
        MINIMIZE: "minimize,minimise,minimum,min",
        ROWS: "subject to,such that,st,st.,s.t,s.t.",
        BOUNDS: "bounds,bound",
        GENERAL: "general,generals,gen,integer,integers,int",
        BINARY: "binary,binaries,bin",
        SEMI: "semi-continuous,semi,semis",
        END: "end",
        SOS: "sos",
        UNSUPPORTED: "pwl,pwlobj,lazy constraints,user cuts,general constraints,multi-objectives",
    }.items()
    for word in words.split(",")
}
MEANINGS = KEYWORDS | {"free": FREE, "inf": INFINITY, "infinity": INFINITY, "nan": NOT_A_NUMBER}
