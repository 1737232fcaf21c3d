@echo off
rem Runs Sojourn on Windows. UNTESTED: nobody has run this file there.
rem SOJOURN_OPTS and JAVA_OPTS pass options to Java, such as -Xmx8g.
setlocal
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
"%java%" --add-modules=jdk.incubator.vector ^
  -XX:ObjectAlignmentInBytes=64 -XX:PerMethodTrapLimit=100000 -Djava.awt.headless=true ^
  %JAVA_OPTS% %SOJOURN_OPTS% -cp "%~dp0lib\*" org.sojourn.cli.Main %*
exit /b %ERRORLEVEL%
