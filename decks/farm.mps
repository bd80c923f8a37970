* A season on a farm: hectares of each crop, and hours of hired labour.
NAME          FARM
OBJSENSE
    MAX
ROWS
 N  MARGIN
 L  LAND
 L  LABOUR
 L  WATER
 G  FODDER
 E  ROTATION
COLUMNS
    WHEAT     MARGIN           620.0   LAND               1.0
    WHEAT     LABOUR             9.0   WATER              1.5
    WHEAT     ROTATION           1.0
    BARLEY    MARGIN           480.0   LAND               1.0
    BARLEY    LABOUR             8.0   WATER              1.0
    BARLEY    FODDER             6.0
    BEET      MARGIN          1150.0   LAND               1.0
    BEET      LABOUR            30.0   WATER              4.0
    CLOVER    MARGIN           150.0   LAND               1.0
    CLOVER    LABOUR             4.0   FODDER             8.0
    CLOVER    ROTATION          -3.0
    HIRED     MARGIN           -18.0   LABOUR            -1.0
RHS
    RHS       LAND             100.0   LABOUR          1000.0
    RHS       WATER            160.0   FODDER           200.0
RANGES
    RNG       FODDER           100.0
BOUNDS
 UP BND       BEET              25.0
 UP BND       HIRED            400.0
ENDATA
