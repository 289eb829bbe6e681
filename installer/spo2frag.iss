; The Windows installer, for Inno Setup 6. build.py passes Version.
[Setup]
AppId=spo2frag
AppName=SPO2FRAG
AppVersion={#Version}
DefaultDirName={autopf}\SPO2FRAG
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
UninstallDisplayIcon={app}\spo2frag-window.exe
OutputDir=..\dist
OutputBaseFilename=spo2frag-{#Version}-setup

[Files]
Source: "..\dist\spo2frag\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\SPO2FRAG"; Filename: "{app}\spo2frag-window.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.spo2frag"; ValueType: string; ValueData: "SPO2FRAG.Project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\SPO2FRAG.Project"; ValueType: string; ValueData: "SPO2FRAG project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\SPO2FRAG.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\spo2frag-window.exe,0"
Root: HKA; Subkey: "Software\Classes\SPO2FRAG.Project\shell\open\command"; ValueType: string; ValueData: """{app}\spo2frag-window.exe"" gui ""%1"""
