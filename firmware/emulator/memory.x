/* Far more flash and RAM than the budgets allow, so that firmware that is too large still runs and is measured. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 4M
  RAM   : ORIGIN = 0x20000000, LENGTH = 4M
}
