@echo off
rem Runs qfid on Windows, from the archive or after "mvn package". QFID_JAVA_OPTS adds options for Java.
setlocal DisableDelayedExpansion
set "QFID_JAR=%~dp0lib\qfid.jar"
if not exist "%QFID_JAR%" set "QFID_JAR=%~dp0target\qfid.jar"
if not exist "%QFID_JAR%" (
  echo qfid: error: qfid is not built yet; run "mvn package -DskipTests" in its folder 1>&2
  exit /b 1
)
set "QFID_JAVA=java"
if defined JAVA_HOME set "QFID_JAVA=%JAVA_HOME%\bin\java.exe"
rem A trimmed Java has no Vector API, and would not start if asked for it.
set "QFID_VECTORS=--add-modules=jdk.incubator.vector -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0"
"%QFID_JAVA%" --describe-module jdk.incubator.vector >nul 2>&1
if errorlevel 1 set "QFID_VECTORS="
"%QFID_JAVA%" -XX:MaxRAMPercentage=70 -XX:+UseParallelGC -Xmn128m %QFID_VECTORS% %QFID_JAVA_OPTS% -jar "%QFID_JAR%" %*
exit /b %ERRORLEVEL%
