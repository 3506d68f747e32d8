/* Stands in for `ogr2ogr ... TARGET DATASET LAYER`: copies DATASET\converted.gpkg, if DATASET is a geodatabase. */
#include <stdio.h>
#include <windows.h>

int wmain(int count, wchar_t **arguments) {
    wchar_t source[4096];
    if (count < 4 || !wcsstr(arguments[count - 2], L"County.gdb")) return 2;
    swprintf(source, 4096, L"%ls\\converted.gpkg", arguments[count - 2]);
    return !CopyFileW(source, arguments[count - 3], TRUE);
}
