; The Windows installer, for any Inno Setup 6. build.py passes Version.
; 6.3 brought a name that also admits the ARM systems that run x64 programs.
#if Ver >= EncodeVer(6, 3, 0)
  #define Systems "x64compatible"
#else
  #define Systems "x64"
#endif

[Setup]
AppId=spo2frag
AppName=SPO2FRAG
AppVersion={#Version}
DefaultDirName={code:Programs}\SPO2FRAG
DisableProgramGroupPage=yes
; For this user alone, with no question and no administrator. /ALLUSERS is for those who are one.
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=commandline
ArchitecturesAllowed={#Systems}
ArchitecturesInstallIn64BitMode={#Systems}
; Qt 6 needs Windows 10, version 1809.
MinVersion=10.0.17763
Compression=lzma2/fast
ChangesAssociations=yes
UninstallDisplayIcon={app}\spo2frag-window.exe
OutputDir=..\dist
OutputBaseFilename=spo2frag-{#Version}-setup

[InstallDelete]
; An older version's libraries must not be mixed with these.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "..\dist\spo2frag\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\SPO2FRAG"; Filename: "{app}\spo2frag-window.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.spo2frag"; ValueType: string; ValueData: "SPO2FRAG.Project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\SPO2FRAG.Project"; ValueType: string; ValueData: "SPO2FRAG project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\SPO2FRAG.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\spo2frag-window.exe,0"
Root: HKA; Subkey: "Software\Classes\SPO2FRAG.Project\shell\open\command"; ValueType: string; ValueData: """{app}\spo2frag-window.exe"" gui ""%1"""

[Run]
; This leaves the solver, compiled for this processor, in the user's cache.
Filename: "{app}\spo2frag.exe"; Parameters: "run --example rc6 --method dynamic"; StatusMsg: "Compiling the solver..."; Flags: runhidden runasoriginaluser
Filename: "{app}\spo2frag-window.exe"; Description: "Open SPO2FRAG"; Flags: postinstall nowait skipifsilent

[UninstallDelete]
; The cache goes. Recovery copies, which lie beside it, are the user's work and stay.
Type: filesandordirs; Name: "{localappdata}\spo2frag\cache"
Type: dirifempty; Name: "{localappdata}\spo2frag"
Type: filesandordirs; Name: "{app}\_internal"
Type: dirifempty; Name: "{app}"

[Code]
// The usual places. The constant autopf names the same two, but Wine 8 cannot expand it.
function Programs(Unused: String): String;
begin
  if IsAdminInstallMode then
    Result := ExpandConstant('{commonpf}')
  else
    Result := ExpandConstant('{localappdata}\Programs');
end;
