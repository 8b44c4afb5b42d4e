* DOUBLES THE NUMBER IN REGISTER 1.
DOUBLE   CSECT
         AR    1,1
         BR    14
         END
