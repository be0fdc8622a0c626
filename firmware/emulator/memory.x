/* The mps2-an386 has far more of both than the goals, so that an overrun is measured, not fatal. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 4M
  RAM   : ORIGIN = 0x20000000, LENGTH = 4M
}
