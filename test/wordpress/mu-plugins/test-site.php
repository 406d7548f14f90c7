<?php
/**
 * Keeps the test site quiet, and lets a test open the classic editor.
 *
 * @package WorkerCanvas
 */

add_filter( 'pre_wp_mail', '__return_true' );
add_filter( 'pre_http_request', fn() => new WP_Error( 'offline', 'The test site makes no requests.' ) );
add_filter( 'use_block_editor_for_post', fn( $use, $post ) => $use && ! isset( $_GET['classic'] ) && 'Classic content' !== $post->post_title, 10, 2 );
