# The CMake package of icekeys:
#
#     find_package(icekeys 1.2 REQUIRED COMPONENTS media)
#     target_link_libraries(my_program PRIVATE icekeys::icekeys icekeys::media)
#
# icekeys::icekeys is libicekeys. icekeys::media is libicekeys-media, which "make install-lib" does
# not install, so a program that needs it names the component. Both are the shared libraries.

if(NOT TARGET icekeys::icekeys)
    add_library(icekeys::icekeys SHARED IMPORTED)
    set_target_properties(icekeys::icekeys PROPERTIES
        IMPORTED_LOCATION "@LIBDIR@/libicekeys.so.@ABI@"
        IMPORTED_SONAME "libicekeys.so.@ABI@"
        INTERFACE_INCLUDE_DIRECTORIES "@INCLUDEDIR@")
endif()

if(EXISTS "@LIBDIR@/libicekeys-media.so.@ABI@")
    set(icekeys_media_FOUND TRUE)
    if(NOT TARGET icekeys::media)
        add_library(icekeys::media SHARED IMPORTED)
        set_target_properties(icekeys::media PROPERTIES
            IMPORTED_LOCATION "@LIBDIR@/libicekeys-media.so.@ABI@"
            IMPORTED_SONAME "libicekeys-media.so.@ABI@"
            INTERFACE_LINK_LIBRARIES icekeys::icekeys)
    endif()
endif()

foreach(_icekeys_component IN LISTS icekeys_FIND_COMPONENTS)
    if(icekeys_FIND_REQUIRED_${_icekeys_component} AND NOT icekeys_${_icekeys_component}_FOUND)
        set(icekeys_FOUND FALSE)
        string(CONCAT icekeys_NOT_FOUND_MESSAGE
            "icekeys has no component \"${_icekeys_component}\" here. The only component is "
            "\"media\", which \"make install\" installs and \"make install-lib\" does not.")
    endif()
endforeach()
unset(_icekeys_component)
