/* Lets clang's MSVC target read MinGW's headers, which would switch off the attributes that its
 * intrinsics need, and put __declspec where it cannot stand. */
#include <_mingw.h>

#undef __attribute__
#undef __MINGW_ATTRIB_NORETURN
#undef __MINGW_ATTRIB_DEPRECATED
#define __MINGW_ATTRIB_NORETURN __attribute__((noreturn))
#define __MINGW_ATTRIB_DEPRECATED
