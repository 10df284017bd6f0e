/* Stands for a driver of another GDAL. A program that loads it ends with status 77. */
#include <windows.h>

BOOL WINAPI DllMain(HINSTANCE library, DWORD reason, void *reserved) {
    return TerminateProcess(GetCurrentProcess(), 77);
}
