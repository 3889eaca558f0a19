/* Compiles HLSL with Microsoft's compilers and the flags that wgpu gives them: FXC for shader
 * model 5, and DXC for 6. Their DLLs must be beside the program.
 *
 * Usage: direct3d NAME.FUNCTION.PROFILE.hlsl... */

#include <d3dcompiler.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <windows.h>

/* The few parts of DXC's interface that are used; MinGW has no header for it. */
typedef struct {
    const void *text;
    SIZE_T length;
    UINT code_page;
} DxcSource;

typedef struct DxcResult DxcResult;
struct DxcResult {
    struct {
        void *unknown[3];
        HRESULT (*status)(DxcResult *, HRESULT *);
        void *object;
        HRESULT (*errors)(DxcResult *, ID3DBlob **);
    } *methods;
};

typedef struct DxcCompiler DxcCompiler;
struct DxcCompiler {
    struct {
        void *unknown[3];
        HRESULT (*compile)(DxcCompiler *, const DxcSource *, const wchar_t **, UINT32, void *,
                           const GUID *, DxcResult **);
    } *methods;
};

static const GUID DXC_COMPILER = {0x73e22d93, 0xe6ce, 0x47f3, {0xb5, 0xbf, 0xf0, 0x66, 0x4f, 0x39, 0xc1, 0xb0}};
static const GUID DXC_COMPILER_3 = {0x228b4687, 0x5a6a, 0x4730, {0x90, 0x0c, 0x97, 0x02, 0xb2, 0x20, 0x3f, 0x54}};
static const GUID DXC_RESULT = {0x58346cda, 0xdde7, 0x4497, {0x94, 0x61, 0x6f, 0x87, 0xaf, 0x5e, 0x06, 0x59}};

typedef void (*Function)(void);

static Function load(const char *library, const char *name) {
    HMODULE module = LoadLibraryA(library);
    if (!module) {
        printf("cannot load %s: error %lu\n", library, GetLastError());
        exit(2);
    }
    return (Function)GetProcAddress(module, name);
}

static HRESULT with_fxc(const char *text, const char *function, const char *profile, ID3DBlob **errors) {
    pD3DCompile compile = (pD3DCompile)load("d3dcompiler_47.dll", "D3DCompile");
    ID3DBlob *code = NULL;
    return compile(text, strlen(text), "shader", NULL, NULL, function, profile,
                   D3DCOMPILE_ENABLE_STRICTNESS, 0, &code, errors);
}

static HRESULT with_dxc(const char *text, const char *function, const char *profile, ID3DBlob **errors) {
    typedef HRESULT (*Create)(const GUID *, const GUID *, DxcCompiler **);
    Create create = (Create)load("dxcompiler.dll", "DxcCreateInstance");
    wchar_t wide_function[64], wide_profile[64];
    mbstowcs(wide_function, function, 64);
    mbstowcs(wide_profile, profile, 64);
    const wchar_t *arguments[] = {L"-E", wide_function, L"-T", wide_profile, L"-HV", L"2018", L"-no-warnings", L"-Ges"};
    DxcSource source = {text, strlen(text), CP_UTF8};
    DxcCompiler *compiler = NULL;
    DxcResult *result = NULL;
    HRESULT status = create(&DXC_COMPILER, &DXC_COMPILER_3, &compiler);
    if (SUCCEEDED(status)) {
        status = compiler->methods->compile(compiler, &source, arguments, ARRAYSIZE(arguments), NULL, &DXC_RESULT, &result);
    }
    if (SUCCEEDED(status)) {
        result->methods->errors(result, errors);
        result->methods->status(result, &status);
    }
    return status;
}

static bool compiles(const char *path) {
    static char text[1 << 20];
    char function[64], profile[64];
    FILE *file = fopen(path, "rb");
    if (!file) {
        return false;
    }
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    if (sscanf(path, "%*[^.].%63[^.].%63[^.]", function, profile) != 2) {
        return false;
    }
    ID3DBlob *errors = NULL;
    HRESULT status = (strstr(profile, "_5_") ? with_fxc : with_dxc)(text, function, profile, &errors);
    if (errors) {
        fwrite(errors->lpVtbl->GetBufferPointer(errors), 1, errors->lpVtbl->GetBufferSize(errors), stderr);
    }
    return SUCCEEDED(status);
}

int main(int count, char **paths) {
    int failures = 0;
    for (int at = 1; at < count; at++) {
        ULONGLONG start = GetTickCount64();
        bool is_fine = compiles(paths[at]);
        printf("%s %6llu ms %s\n", is_fine ? "ok  " : "FAIL", GetTickCount64() - start, paths[at]);
        fflush(stdout);
        failures += !is_fine;
    }
    return failures > 0 || count < 2;
}
