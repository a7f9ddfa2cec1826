@echo off
setlocal
rem Inside a zip, Windows unpacks only the file that was double-clicked.
if not exist "%~dp0program\python.exe" goto still_zipped

"%~dp0program\python.exe" -I "%~dp0program\launch.py" %*
set status=%errorlevel%
if %status% equ 0 exit /b 0
rem These commands are run from a terminal or a script, which must not be kept waiting.
if /i "%~1"=="run" exit /b %status%
if /i "%~1"=="preset" exit /b %status%
echo.
echo fishdash has stopped. README.txt says what to try.
pause
exit /b %status%

:still_zipped
echo fishdash must be unpacked first, and this file must stay beside its "program" folder.
echo Right-click the zip, choose "Extract All", and double-click fishdash in the new folder.
echo.
pause
exit /b 1
