/* hold.exe excel|lock FILE: holds a file as Excel does, or locks it as a run does, until its input ends. */
#include <stdio.h>
#include <windows.h>

int wmain(int count, wchar_t **arguments) {
    if (count != 3) return 2;
    int is_lock = wcscmp(arguments[1], L"lock") == 0;
    DWORD sharing = is_lock ? FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE : FILE_SHARE_READ;
    HANDLE file = CreateFileW(arguments[2], GENERIC_READ | GENERIC_WRITE, sharing, NULL, OPEN_EXISTING, 0, NULL);
    OVERLAPPED start = {0};
    if (file == INVALID_HANDLE_VALUE) return 1;
    if (is_lock && !LockFileEx(file, LOCKFILE_EXCLUSIVE_LOCK, 0, MAXDWORD, MAXDWORD, &start)) return 1;
    puts("held");
    fflush(stdout);
    while (getchar() != EOF) {}
    return 0;
}
